#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/data/column.h"

namespace kinscope {

struct OrderedRow {
  std::uint64_t key = 0;  // compares as the row's value does
  Row row = 0;
};

// The rows in ascending order of their values, none of which may be missing. Tied rows keep their
// order. It is a radix sort on all cores.
std::vector<OrderedRow> orderOf(std::span<const double> values);

}  // namespace kinscope
