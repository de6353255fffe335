#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/data/column.h"

namespace kinscope {

struct OrderedRow {
  std::uint64_t key = 0;  // compares as the row's value does
  Row row = 0;
};

inline std::uint64_t orderKey(double value) {
  const auto bits = std::bit_cast<std::uint64_t>(value + 0.0);  // -0 is 0
  return bits ^ (-(bits >> 63) | std::uint64_t{1} << 63);
}

// A stable radix sort on one core.
void sortByKey(std::span<OrderedRow> rows);

// The rows in ascending order of their values, none of which may be missing. Tied rows keep their
// order. It is a radix sort on all cores.
std::vector<OrderedRow> orderOf(std::span<const double> values);

}  // namespace kinscope
