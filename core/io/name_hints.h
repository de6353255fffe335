#pragma once

#include <string_view>

// What a column's name suggests. It decides only where the cells can be read in two ways.
namespace kinscope {

bool isNamedLikeId(std::string_view name);      // "famid", "father"
bool isNamedLikeCode(std::string_view name);    // "zip", "father_occ"
bool isNamedLikeAmount(std::string_view name);  // "income", "father_educ"

}  // namespace kinscope
