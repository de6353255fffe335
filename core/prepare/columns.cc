#include "core/prepare/columns.h"

#include <algorithm>

namespace kinscope {

Table withColumns(const Table& table, std::vector<Column> columns) {
  Table result(std::move(columns));
  result.notes = table.notes;
  result.warnings = table.warnings;
  result.simulated = table.simulated;
  result.setParameters(table.parameters());
  if (const auto* origin = table.origin<TableOrigin>()) {
    // A copy with no rows keeps the origin alive.
    result.setOrigin({std::make_shared<const Table>(table.select({})), origin});
  }
  return result;
}

std::size_t missingRows(const Column& column) {
  if (column.isText()) return std::ranges::count(column.texts().codes, kMissingCode);
  return std::ranges::count_if(column.numbers(), [](double value) { return isMissing(value); });
}

bool hasValues(const Column& column) {
  for (std::size_t row = 0; row < column.size(); ++row) {
    if (!column.missingAt(row)) return true;
  }
  return false;
}

bool labelsDisagree(const Column& a, const Column& b) {
  const auto& others = b.labels().values;
  return std::any_of(a.labels().values.begin(), a.labels().values.end(), [&](const auto& entry) {
    const auto other = others.find(entry.first);
    return other != others.end() && other->second != entry.second;
  });
}

}  // namespace kinscope
