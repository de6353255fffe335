#pragma once

#include <string_view>

#include "core/base/progress.h"
#include "core/io/fixed/codebook.h"
#include "core/io/reading.h"

namespace kinscope {

// Reads text in which each variable has its own positions in the line.
Reading readFixedWidth(std::string_view bytes, const Codebook& book, const ReadOptions& options,
                       Progress& progress, std::size_t enoughRows);

// Gives the columns of a delimited file the labels that its codebook has for them.
void labelColumns(const Codebook& book, Table& table);

}  // namespace kinscope
