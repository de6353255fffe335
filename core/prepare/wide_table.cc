#include <set>

#include "core/base/error.h"
#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/io/limits.h"
#include "core/prepare/columns.h"
#include "core/prepare/matching.h"
#include "core/prepare/reshape.h"

namespace kinscope {
namespace {

// Where each row goes in the wide table.
struct WideCells {
  std::vector<Row> rows;  // of the group g at the level l: rows[l * groups + g], or kNoRow
  std::size_t withoutId = 0;
  std::size_t withoutIndex = 0;
};

WideCells placeRows(const Groups& groups, const Categories& levels, std::vector<Column> ids,
                    const Column& index) {
  WideCells cells{largeArray(groups.count * levels.count(), Column::kNoRow)};
  for (Row row = 0; row < groups.codes.size(); ++row) {
    const Code group = groups.codes[row], level = levels.codes[row];
    if (group == kMissingCode || level == kMissingCode) {
      ++(group == kMissingCode ? cells.withoutId : cells.withoutIndex);
      continue;
    }
    Row& cell = cells.rows[level * groups.count + group];
    if (cell != Column::kNoRow) {
      ids.push_back(index);
      throw Error(
          "The id and the index are repeated: {}. Add a column to the id, or filter or "
          "collapse the rows.",
          RepeatedKey{cell, row}.describe(ids));
    }
    cell = row;
  }
  return cells;
}

// The columns that play no part. Throws an Error if one has two.
std::vector<Column> bystanders(const Table& table, const WideOptions& options) {
  std::vector<std::string> named = options.id;
  named.push_back(options.index);
  named.insert(named.end(), options.columns.begin(), options.columns.end());
  std::set<std::string> used;
  for (const Column& column : columnsNamed(table, named)) {
    if (used.insert(column.name()).second) continue;
    throw Error("{} is chosen twice. It can be an id, the index or a column to spread.",
                inQuotes(column.name()));
  }
  std::vector<Column> others = table.columns();
  std::erase_if(others, [&](const Column& column) { return used.contains(column.name()); });
  return others;
}

std::vector<Column> spreadColumns(const std::vector<Column>& columns, const Categories& levels,
                                  const WideCells& cells, std::size_t groups) {
  std::vector<Column> spread;
  for (const Column& column : columns) spread.insert(spread.end(), levels.count(), column);
  parallelFor(spread.size(), [&](std::size_t j) {
    const std::size_t level = j % levels.count();
    const std::string& suffix = levels.labels[level];
    ColumnLabels labels = spread[j].labels();
    if (!labels.variable.empty()) labels.variable += " (" + suffix + ")";
    spread[j] = spread[j]
                    .select(std::span(cells.rows).subspan(level * groups, groups))
                    .renamed(spread[j].name() + "_" + suffix)
                    .withLabels(std::move(labels));
  });
  return spread;
}

}  // namespace

Table wideTable(const Table& table, const WideOptions& options) {
  if (options.id.empty()) throw Incomplete("Choose the id: what each new row stands for.");
  if (options.index.empty()) throw Incomplete("Choose the index, such as the year or birth order.");
  if (options.columns.empty()) throw Incomplete("Choose the columns to spread.");
  const std::vector<Column> others = bystanders(table, options);
  const std::vector<Column> ids = columnsNamed(table, options.id);
  const Column index = table.column(options.index).withLabels({});
  Groups groups;
  Categories levels;
  parallelFor(2, [&](std::size_t task) {
    if (task == 0) groups = groupsOfRows(ids, table.rows());
    if (task == 1) levels = categorize(index);
  });
  const std::size_t made = levels.count() * options.columns.size();
  if (made == 0) throw Error("The index {} has no value in any row.", inQuotes(index.name()));
  if (made > kMostColumns) {
    throw Error("The index {} has {} values, and a table has at most {} columns. Choose another.",
                inQuotes(index.name()), withCommas(levels.count()), withCommas(kMostColumns));
  }
  requireRoomFor(groups.count, ids.size() + made);
  const WideCells cells = placeRows(groups, levels, ids, index);

  const std::vector<Row> firsts = firstRowsOf(groups);
  std::vector<std::optional<Column>> constants(others.size());
  parallelFor(others.size(), [&](std::size_t j) {
    Column ofGroups = others[j].select(firsts);
    if (!firstDeparture(others[j], groups, ofGroups)) constants[j] = std::move(ofGroups);
  });
  std::vector<Column> columns;
  columns.reserve(ids.size());
  for (const Column& id : ids) columns.push_back(id.select(firsts));
  std::vector<std::string> varying;
  for (std::size_t j = 0; j < others.size(); ++j) {
    const std::optional<Column>& constant = constants[j];
    if (constant) columns.push_back(*constant);
    if (!constant) varying.push_back(others[j].name());
  }
  const std::vector<Column> spread =
      spreadColumns(columnsNamed(table, options.columns), levels, cells, groups.count);
  columns.insert(columns.end(), spread.begin(), spread.end());

  Table result = withColumns(table, std::move(columns));
  std::string report =
      fmt::format("Turned {} into {}, with {} for the {} of {}.{}{}", counted(table.rows(), "row"),
                  withCommas(groups.count), counted(made, "column"),
                  counted(levels.count(), "value"), inQuotes(index.name()),
                  leftOutText(cells.withoutId, ids), leftOutText(cells.withoutIndex, {&index, 1}));
  if (!varying.empty()) {
    report += fmt::format(" Dropped {}, which {} within an id.", quotedList(varying),
                          varying.size() == 1 ? "varies" : "vary");
  }
  result.notes.push_back(std::move(report));
  return result;
}

}  // namespace kinscope
