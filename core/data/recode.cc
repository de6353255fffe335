#include "core/data/recode.h"

#include "core/data/categories.h"
#include "core/data/text_pool.h"

namespace kinscope {

Column relabelled(const Column& text, const std::vector<std::string>& labels) {
  TextPool pool;
  std::vector<Code> renumbered;
  renumbered.reserve(labels.size());
  for (const std::string& label : labels) renumbered.push_back(pool.add(label));
  std::vector<Code> codes(text.texts().codes.begin(), text.texts().codes.end());
  for (Code& code : codes) {
    if (code != kMissingCode) code = renumbered[code];
  }
  return Column::text(text.name(), Categories{std::move(codes), pool.strings()}, text.labels());
}

std::vector<double> valuesByCode(std::span<const Code> codes, std::span<const double> values) {
  std::vector<double> result(codes.size());
  for (std::size_t row = 0; row < codes.size(); ++row) {
    result[row] = codes[row] == kMissingCode ? kMissing : values[codes[row]];
  }
  return result;
}

Column asTextColumn(const Column& column) {
  if (column.isText()) return column;
  const Groups groups = groupsOf(column);
  std::vector<std::string> labels;
  for (std::size_t row = 0; row < column.size(); ++row) {
    if (groups.codes[row] == static_cast<Code>(labels.size())) labels.push_back(column.textAt(row));
  }
  // Two moments within one second have the same spelling.
  return relabelled(Column::text(column.name(), {groups.codes, {}}, {column.labels().variable}),
                    labels);
}

}  // namespace kinscope
