#pragma once

#include "core/data/column.h"
#include "core/io/rdata/r_objects.h"

namespace kinscope::rdata {

// Whether the object has the given name among its classes.
bool inherits(const File& file, const Object& object, std::string_view name);

struct ConvertedVector {
  Column column;
  std::size_t infinite = 0;  // values that became missing
  std::string timeZone;      // of times, unless it is UTC
};

// The first rows of a vector of numbers or strings, as its class and attributes describe them:
// factors, dates, times, bit64's integers, and the labels and missing values of haven.
ConvertedVector convertVector(const File& file, const Object& vector, std::size_t rows);

}  // namespace kinscope::rdata
