#include "core/project/column_warnings.h"

#include <algorithm>

#include "core/io/remarks.h"
#include "core/project/reference_checks.h"

namespace kinscope {
namespace {

// As a description of all the variables has, though it names none.
bool hasRowFor(const Report& report, const std::string& column) {
  return std::ranges::any_of(report.tables, [&](const ReportTable& table) {
    const std::size_t names = table.columnIndex("name");
    return names < table.columns.size() &&
           std::ranges::any_of(table.rows, [&](auto& row) { return row[names].key() == column; });
  });
}

}  // namespace

std::vector<std::string> warningsOfUnusedColumns(const Report& report, const Project& project,
                                                 const std::string& id, const std::string& data,
                                                 const Table& source) {
  const SourceColumns sources = [&](const Project&, const std::string& name) {
    return name == data ? std::optional(source.names()) : std::nullopt;
  };
  std::vector<std::string> unused;
  for (const auto& [warning, columns] : columnsOfWarnings(source)) {
    const std::set<ProjectItem> users = dependentsOfColumns(project, {data, 0}, sources, columns);
    const auto shown = [&](const std::string& column) { return hasRowFor(report, column); };
    if (users.contains(ProjectItem::analysis(id)) || std::ranges::any_of(columns, shown)) continue;
    unused.push_back(warning);
  }
  return unused;
}

}  // namespace kinscope
