#include "core/data/table.h"

#include <unordered_set>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"

namespace kinscope {

Table::Table(std::vector<Column> columns) : columns_(std::move(columns)) {
  std::unordered_set<std::string_view> seen;
  for (const Column& column : columns_) {
    requireLength(column);
    if (!seen.insert(column.name()).second) {
      throw Error("Two columns are named {}. Rename one.", inQuotes(column.name()));
    }
  }
}

std::vector<std::string> Table::names() const {
  std::vector<std::string> names;
  names.reserve(columns_.size());
  for (const Column& column : columns_) names.push_back(column.name());
  return names;
}

const Column* Table::find(std::string_view name) const {
  for (const Column& column : columns_) {
    if (column.name() == name) return &column;
  }
  const std::string lower = asciiLower(name);
  const Column* match = nullptr;
  for (const Column& column : columns_) {
    if (asciiLower(column.name()) != lower) continue;
    if (match != nullptr) return nullptr;
    match = &column;
  }
  return match;
}

const Column& Table::column(std::string_view name) const {
  if (const Column* found = find(name)) return *found;
  throw Error("There is no column {}.{}", inQuotes(name), didYouMean(name, names()));
}

void Table::set(Column column) {
  if (!columns_.empty()) requireLength(column);
  for (Column& existing : columns_) {
    if (existing.name() == column.name()) {
      existing = std::move(column);
      return;
    }
  }
  columns_.push_back(std::move(column));
}

Table Table::select(std::span<const Row> rows) const {
  Table selected = *this;
  parallelFor(columns_.size(),
              [&](std::size_t j) { selected.columns_[j] = columns_[j].select(rows); });
  return selected;
}

void Table::requireLength(const Column& column) const {
  if (column.size() == rows()) return;
  throw Error("The column {} has {}, but the table has {}.", inQuotes(column.name()),
              counted(column.size(), "row"), withCommas(rows()));
}

}  // namespace kinscope
