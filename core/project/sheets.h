#pragma once

#include "core/project/project.h"

namespace kinscope {

inline constexpr const char* kSheetKind = "figure-sheet";

// Puts a figure of an analysis at the end of a sheet, or on a new one if `sheet` is empty. Returns
// the sheet's id.
std::string addToSheet(Project& project, std::string sheet, const std::string& analysis,
                       const std::string& figure);

}  // namespace kinscope
