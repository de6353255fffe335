#include "core/data/group_rows.h"

namespace kinscope {
namespace {

template <typename T>
std::optional<Row> departureAmong(const SharedArray<T>& values, const SharedArray<Code>& groups,
                                  const SharedArray<T>& ofGroups) {
  for (Row row = 0; row < groups.size(); ++row) {
    if (groups[row] == kMissingCode) continue;
    const T own = values[row], common = ofGroups[groups[row]];
    if (own != common && !(isMissing(own) && isMissing(common))) return row;
  }
  return std::nullopt;
}

}  // namespace

std::vector<Row> firstRowsOf(const Groups& groups) {
  std::vector<Row> rows(groups.count, Column::kNoRow);
  const Code* codes = groups.codes.data();
  for (std::size_t row = groups.codes.size(); row-- > 0;) {
    if (codes[row] != kMissingCode) rows[codes[row]] = static_cast<Row>(row);
  }
  return rows;
}

std::optional<Row> firstDeparture(const Column& column, const Groups& groups,
                                  const Column& ofGroups) {
  return column.isText()
             ? departureAmong(column.texts().codes, groups.codes, ofGroups.texts().codes)
             : departureAmong(column.numbers(), groups.codes, ofGroups.numbers());
}

}  // namespace kinscope
