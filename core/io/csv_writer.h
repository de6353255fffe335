#pragma once

#include <string>
#include <string_view>

#include "core/base/progress.h"
#include "core/data/table.h"

namespace kinscope {

// The table as UTF-8 with commas and decimal points. Numbers are exact, and text is quoted. There
// is a byte-order mark if Excel needs one to show the text.
std::string csvBytes(const Table& table, Progress& progress);

// `text`, with an apostrophe in front if a spreadsheet would run it as a formula.
std::string inertText(std::string_view text);

// `text` in quotes, with its own quotes doubled.
std::string csvQuoted(std::string_view text);

}  // namespace kinscope
