#include "core/disclosure/rare_labels.h"

#include <map>

namespace kinscope {

RareLabels rareLabels(const Table& table, int fewest) {
  RareLabels rare;
  const auto consider = [&](const std::string& label, std::size_t rows) {
    if (rows < static_cast<std::size_t>(fewest) &&
        label.find_first_of("0123456789") == std::string::npos) {
      rare.insert(label);
    }
  };
  for (const Column& column : table.columns()) {
    if (column.isText()) {
      const Categories& texts = column.texts();
      std::vector<std::size_t> rows(texts.count());
      for (const Code code : texts.codes) {
        if (code != kMissingCode) ++rows[code];
      }
      for (std::size_t code = 0; code < rows.size(); ++code)
        consider(texts.labels[code], rows[code]);
    } else if (!column.labels().values.empty()) {
      std::map<double, std::size_t> rows;
      for (const double value : column.numbers()) {
        if (!isMissing(value) && column.labels().values.contains(value)) ++rows[value];
      }
      for (const auto& [value, count] : rows) consider(column.labels().values.at(value), count);
    }
  }
  return rare;
}

}  // namespace kinscope
