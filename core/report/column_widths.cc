#include "core/report/column_widths.h"

#include <algorithm>

#include "core/base/text.h"

namespace kinscope {

WidthRange widthInCharacters(const DisplayColumn& column) {
  constexpr std::size_t kWrapAt = 22;
  std::size_t longest = 0;
  for (const std::string& cell : column.cells) longest = std::max(longest, characterCount(cell));
  std::size_t least = column.numeric ? longest : std::min(longest, kWrapAt);
  for (const std::string& word : split(column.title, ' ')) {
    least = std::max(least, characterCount(word) + 1);
  }
  return {2.0 + least, 2.0 + std::max({least, longest, characterCount(column.title) + 1})};
}

FittedColumns fitColumns(const std::vector<WidthRange>& columns, double room) {
  WidthRange total;
  for (const WidthRange& column : columns) {
    total.least += column.least;
    total.most += column.most;
  }
  const double slack = total.most - total.least;
  const double share = slack > 0 ? std::clamp((room - total.least) / slack, 0.0, 1.0) : 0;
  FittedColumns fitted{.scale = std::min(1.0, room / total.least)};
  for (const WidthRange& column : columns) {
    fitted.widths.push_back(fitted.scale * (column.least + share * (column.most - column.least)));
  }
  return fitted;
}

}  // namespace kinscope
