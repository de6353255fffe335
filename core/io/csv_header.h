#pragma once

#include "core/io/csv_shape.h"

namespace kinscope {

struct HeaderGuess {
  std::size_t record = 0;  // the index in the sample of the likeliest header
  bool isHeader = false;
  bool doubtful = false;  // the opposite is plausible too
};

// The header is the fullest row of words above the first row of data, or else a first row of
// numbers that name columns, such as years.
HeaderGuess guessHeader(const CsvSample& sample, const DataShape& shape);

}  // namespace kinscope
