#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/progress.h"
#include "core/io/reading.h"

namespace kinscope {

// A first layout for the user to correct: a field ends where all lines have a space after it.
std::vector<FixedField> guessFields(const std::vector<std::string>& lines);

// As readDelimited(), but its warnings or its error say so if the text looks like fixed width.
Reading readDelimitedOrAdvise(std::string_view text, const ReadOptions& options, Progress& progress,
                              std::size_t enoughRows);

}  // namespace kinscope
