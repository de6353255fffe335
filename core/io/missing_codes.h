#pragma once

#include <set>
#include <string>
#include <vector>

#include "core/data/column.h"

namespace kinscope {

// A text column with those values missing.
Column withoutTexts(const Column& column, const std::vector<std::string>& texts);

// The column with the declared codes missing, and each kept as the reason. A code is matched as a
// number or a date where it is one, so that -9 is also -9.0. Adds those that occur to `matched`.
Column withoutCodes(const Column& column, const std::vector<std::string>& codes, char decimalMark,
                    std::set<std::string>& matched);

// "Refusal (77)", or the code alone if it has no label.
std::string reasonText(const std::string& code, const std::string& label);

}  // namespace kinscope
