#include "core/prepare/collapse.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/formula/formula.h"
#include "core/prepare/columns.h"
#include "core/prepare/matching.h"

namespace kinscope {
namespace {

void requireCollapsedNames(const std::vector<Column>& keys, const CollapseOptions& options) {
  std::vector<std::string> names;
  names.reserve(keys.size());
  for (const Column& key : keys) names.push_back(key.name());
  for (const ComputedColumn& column : options.columns) {
    if (trimmed(column.name).empty()) throw Incomplete("Type a name for each column.");
    if (trimmed(column.formula).empty()) {
      throw Incomplete("Type a formula for {}.", inQuotes(column.name));
    }
    if (std::ranges::count(names, column.name) > 0) {
      throw Error("Two columns would be named {}. Choose another name.", inQuotes(column.name));
    }
    names.push_back(column.name);
  }
}

Column collapsed(const Table& table, const Groups& groups, const ComputedColumn& wanted) {
  try {
    Column column = computeForGroups(table, groups, wanted.formula).renamed(wanted.name);
    if (wanted.label.empty()) return column;
    return column.withLabels({wanted.label, column.labels().values});
  } catch (const Error& error) {
    throw Error("In the formula of {}: {}", inQuotes(wanted.name), error.what());
  }
}

}  // namespace

Table collapseTable(const Table& table, const CollapseOptions& options) {
  if (options.by.empty() && options.columns.empty()) {
    throw Incomplete("Choose the columns that form the groups, and what to compute for each.");
  }
  const std::vector<Column> keys = columnsNamed(table, options.by);
  requireCollapsedNames(keys, options);
  const Groups groups = groupsOfRows(keys, table.rows());

  // So that the first fault in the list is the one that is reported, whichever thread finds it.
  std::vector<std::optional<Column>> computed(options.columns.size());
  std::vector<std::exception_ptr> faults(computed.size());
  std::vector<Row> firsts;
  std::size_t ungrouped = 0;
  parallelFor(computed.size() + 1, [&](std::size_t j) {
    if (j == computed.size()) {
      firsts = firstRowsOf(groups);
      ungrouped = std::ranges::count(groups.codes, kMissingCode);
      return;
    }
    try {
      computed[j] = collapsed(table, groups, options.columns[j]);
    } catch (const Error&) {
      faults[j] = std::current_exception();
    }
  });

  std::vector<Column> columns;
  columns.reserve(keys.size() + options.columns.size());
  for (const Column& key : keys) columns.push_back(key.select(firsts));
  std::string gaps;
  for (std::size_t j = 0; j < computed.size(); ++j) {
    if (faults[j]) std::rethrow_exception(faults[j]);
    const Column& column = columns.emplace_back(computed[j].value());
    if (const std::size_t missing = missingRows(column); missing > 0 && gaps.size() < 200) {
      gaps += fmt::format(" {} is missing in {}.", inQuotes(column.name()), withCommas(missing));
    }
  }
  Table result = withColumns(table, std::move(columns));
  result.notes.push_back(fmt::format("Collapsed {} to {}{}.{}{}", counted(table.rows(), "row"),
                                     withCommas(groups.count),
                                     keys.empty() ? "" : ", one for each " + listed(options.by),
                                     leftOutText(ungrouped, keys), gaps));
  return result;
}

}  // namespace kinscope
