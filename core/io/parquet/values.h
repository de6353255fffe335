#pragma once

#include <span>

#include "core/data/text_pool.h"
#include "core/io/parquet/encodings.h"

// From stored values to those of a column. `out` has a place for each.
namespace kinscope::parquet {

// Returns whether all the whole numbers among them could be kept exactly.
bool toNumbers(const Field& field, const StoredValues& values, std::span<double> out);

// Whole numbers are spelled in full, and bytes that are no text in hexadecimal.
void toCodes(const Field& field, const StoredValues& values, TextPool& pool, std::span<Code> out);

}  // namespace kinscope::parquet
