#include "core/io/remarks.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.h"

namespace kinscope {
namespace {

struct FileOrigin : TableOrigin {
  std::vector<OtherReading> others;
  WarnedColumns columns;
};

}  // namespace

OtherReading OtherReading::withDecimalMark(char mark) {
  return setting(mark == ',' ? "Use the decimal comma" : "Use the decimal point",
                 &ReadOptions::decimalMark, mark);
}

OtherReading OtherReading::withType(const std::string& column, ColumnType type) {
  return {
      fmt::format("Read {} as {}", inQuotes(column), type == ColumnType::Text ? "text" : "numbers"),
      [=](ReadOptions& options) { options.types[column] = type; }};
}

void Remarks::doubt(std::string warning, OtherReading other) {
  warnings.push_back(std::move(warning));
  others.push_back(std::move(other));
}

void Remarks::add(const Remarks& more) {
  constexpr std::size_t kMostOthers = 50;
  notes.insert(notes.end(), more.notes.begin(), more.notes.end());
  warnings.insert(warnings.end(), more.warnings.begin(), more.warnings.end());
  columns.insert(more.columns.begin(), more.columns.end());
  for (const OtherReading& other : more.others) {
    const auto same = [&](const OtherReading& known) { return known.label == other.label; };
    if (others.size() < kMostOthers && std::none_of(others.begin(), others.end(), same)) {
      others.push_back(other);
    }
  }
}

void Remarks::prependTo(Table& table) const {
  Remarks all = *this;
  all.add({table.notes, table.warnings, otherReadingsOf(table), columnsOfWarnings(table)});
  table.notes = std::move(all.notes);
  table.warnings = std::move(all.warnings);
  auto origin = std::make_shared<FileOrigin>();
  origin->others = std::move(all.others);
  origin->columns = std::move(all.columns);
  table.setOrigin(std::move(origin));
}

std::vector<OtherReading> otherReadingsOf(const Table& table) {
  const auto* origin = table.origin<FileOrigin>();
  return origin != nullptr ? origin->others : std::vector<OtherReading>();
}

WarnedColumns columnsOfWarnings(const Table& table) {
  const auto* origin = table.origin<FileOrigin>();
  return origin != nullptr ? origin->columns : WarnedColumns();
}

}  // namespace kinscope
