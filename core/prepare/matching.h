#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/data/table.h"

namespace kinscope {

std::vector<Column> columnsNamed(const Table& table, const std::vector<std::string>& names);

// Two rows with the same key.
struct RepeatedKey {
  Row first = 0;
  Row second = 0;

  // "rows 3 and 8 both have id = 17"
  std::string describe(std::span<const Column> keys) const;
};

struct Matching {
  std::vector<Row> partners;    // for each left row, the first right row with its key, or kNoRow
  std::size_t missingKeys = 0;  // left rows
  std::optional<RepeatedKey> leftRepeat;
  std::optional<RepeatedKey> rightRepeat;
};

// Matches rows on keys that are equal as they are written: the number 7 is the text "7", but not
// "007". A missing key matches nothing.
Matching matchRows(std::span<const Column> leftKeys, std::span<const Column> rightKeys);

}  // namespace kinscope
