#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/data/group_rows.h"
#include "core/data/table.h"

namespace kinscope {

std::vector<Column> columnsNamed(const Table& table, const std::vector<std::string>& names);
// Of another data set, which an Error names.
std::vector<Column> columnsIn(const Table& other, const std::string& otherName,
                              const std::vector<std::string>& names);

// As jointGroups(), but with no keys all the rows are one group.
Groups groupsOfRows(std::span<const Column> keys, std::size_t rows);

// " Left out 3 rows with no id." Empty if there are none.
std::string leftOutText(std::size_t rows, std::span<const Column> keys);

// Two rows with the same key.
struct RepeatedKey {
  Row first = 0;
  Row second = 0;

  // "rows 3 and 8 both have id = 17"
  std::string describe(std::span<const Column> keys) const;
};

// A missing key repeats nothing.
std::optional<RepeatedKey> firstRepeat(std::span<const Column> keys);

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
