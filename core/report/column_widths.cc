#include "core/report/column_widths.h"

#include <algorithm>

namespace kinscope {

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
