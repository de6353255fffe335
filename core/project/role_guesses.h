#pragma once

#include <string>
#include <vector>

#include "core/options/data_options.h"

namespace kinscope {

struct RoleGuesses {
  Fields options;                  // the analysis's options that change, each with its whole value
  std::vector<std::string> roles;  // for people: "Father’s id: dad_id"
};

// Columns for the empty roles, from their Role::guesses. Letter case and the way in which words are
// joined play no part: FatherID is father_id. A guess is made only where it is safe:
//
// - A role of numbers takes no text, and a name that two columns share takes neither.
// - The * of "son_*" and "father_*" must stand for one measure in every required role that has such
//   a guess, and the data must have just one such measure. Ids, ages and years are no measures.
//
// With `only`, just the roles of that option's data set are guessed. A data set that is not loaded
// gives no guesses.
RoleGuesses guessRoles(const Inputs& inputs, const Option* only = nullptr);

}  // namespace kinscope
