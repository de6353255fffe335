#include "core/data/recode.h"

#include "core/data/categories.h"
#include "core/data/text_pool.h"

namespace kinscope {

Column relabelled(const Column& text, std::span<const std::string> labels) {
  TextPool pool;
  std::vector<Code> renumbered;
  renumbered.reserve(labels.size());
  for (const std::string& label : labels) renumbered.push_back(pool.add(label));
  std::vector<Code> codes(text.texts().codes.begin(), text.texts().codes.end());
  for (Code& code : codes) {
    if (code != kMissingCode) code = renumbered[code];
  }
  return Column::text(text.name(), Categories{std::move(codes), pool.strings()}, text.labels())
      .withReasons(text.reasons());
}

Column withNumbers(const Column& column, Numbers values) {
  const auto make = column.type() == ColumnType::Date ? Column::date : Column::numeric;
  return make(column.name(), std::move(values), column.labels()).withReasons(column.reasons());
}

Column withMoreReasons(const Column& column, const Categories& reasons) {
  const Categories& known = column.reasons();
  TextPool pool;
  for (const std::string& label : known.labels) pool.add(label);
  std::vector<Code> renumbered;
  for (const std::string& label : reasons.labels) renumbered.push_back(pool.add(label));
  if (pool.size() == 0 || reasons.codes.empty()) return column;
  std::vector<Code> codes(known.codes.begin(), known.codes.end());
  codes.resize(column.size(), kMissingCode);
  for (std::size_t row = 0; row < codes.size(); ++row) {
    const Code code = reasons.codes[row];
    if (codes[row] == kMissingCode && code != kMissingCode) codes[row] = renumbered[code];
  }
  return column.withReasons({std::move(codes), pool.strings()});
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
                    labels)
      .withReasons(column.reasons());
}

}  // namespace kinscope
