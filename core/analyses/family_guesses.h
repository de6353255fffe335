#pragma once

#include <string>
#include <vector>

// How files name one measure of two generations, as Role::guesses.
namespace kinscope {

inline std::vector<std::string> childGuesses() {
  return {"son_log_income", "son", "child", "son_*",   "child_*",    "kid_*",
          "daughter_*",     "c_*", "*_son", "*_child", "*_daughter", "*_kid"};
}

inline std::vector<std::string> parentGuesses() {
  return {"father_log_income", "father",  "parent", "father_*", "parent_*", "par_*", "dad_*", "p_*",
          "*_father",          "*_parent"};
}

}  // namespace kinscope
