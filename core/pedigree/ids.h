#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/base/progress.h"
#include "core/data/column.h"

namespace kinscope::pedigree {

using Person = Row;
inline constexpr Person kNobody = Column::kNoRow;

// Whom some columns of ids refer to. A person with a row is that row, and those who are named but
// have none follow after the last row.
struct References {
  std::vector<std::vector<Person>> columns;  // kNobody where the cell is empty
  std::size_t people = 0;
};

// Ids are equal as they are written: the number 7 is the text "7", but not "007". Throws an Error
// that lists the rows if two have the same id.
References resolveIds(const Column& id, std::span<const Column> references, Progress& progress);

// Whether the cell is 0, as a number or as text.
bool isZeroId(const Column& column, Row row);

// "row 3", "rows 3, 8 and 12", and past a few "rows 3, 8, 12, 20, 21 and 1,400 more".
std::string rowsText(std::span<const Row> rows);

}  // namespace kinscope::pedigree
