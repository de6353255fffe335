#include "core/prepare/recode_table.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/id_references.h"
#include "core/prepare/append.h"
#include "core/prepare/columns.h"
#include "core/prepare/matching.h"

namespace kinscope {
namespace {

void requireOneResultEach(const Column& from, const Column& to, const std::string& otherName) {
  const Groups groups = groupsOf(from);
  const std::vector<Row> firsts = firstRowsOf(groups);
  for (Row row = 0; row < from.size(); ++row) {
    if (from.missingAt(row)) continue;
    const Row first = firsts[groups.codes[row]];
    if (first == row || to.textAt(first) == to.textAt(row)) continue;
    throw Error("In {}, {}, but give it two new values. Keep one of them.", inQuotes(otherName),
                RepeatedKey{first, row}.describe({&from, 1}));
  }
}

// The values in the given rows, the commonest first.
std::vector<std::string> commonestValues(const Column& distinct,
                                         const std::vector<std::size_t>& counts,
                                         std::vector<Row> rows) {
  std::ranges::stable_sort(rows, std::greater(), [&](Row row) { return counts[row]; });
  std::vector<std::string> values;
  values.reserve(rows.size());
  for (const Row row : rows) values.push_back(distinct.textAt(row));
  return values;
}

}  // namespace

Table recodeFromTable(const Table& table, const Table& pairs, const RecodeOptions& options) {
  if (options.column.empty()) throw Incomplete("Choose the column to recode.");
  if (options.from.empty() || options.to.empty()) {
    throw Incomplete("Choose the columns of the old and the new values.");
  }
  const Column& old = table.column(options.column);
  const std::vector<Column> pair = columnsIn(pairs, options.otherName, {options.from, options.to});
  const Column &from = pair[0], &to = pair[1];
  requireOneResultEach(from, to, options.otherName);
  const bool keep = options.unlisted == RecodeOptions::Unlisted::Keep;
  if (keep && old.type() != to.type()) {
    throw Error("The new values have another type than {}, so unlisted values cannot stay.",
                inQuotes(old.name()));
  }

  const Groups groups = groupsOf(old);
  const Column distinct = old.select(firstRowsOf(groups));
  const RespelledReferences codes = paddedLike(distinct, from);
  std::vector<Row> partners = matchRows({&codes.column, 1}, {&from, 1}).partners;
  std::vector<Row> unlisted;
  for (Row value = 0; value < partners.size(); ++value) {
    if (partners[value] != Column::kNoRow) continue;
    unlisted.push_back(value);
    if (keep) partners[value] = static_cast<Row>(to.size()) + value;
  }
  std::vector<Row> rows(old.size(), Column::kNoRow);
  std::vector<std::size_t> counts(groups.count);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (groups.codes[row] == kMissingCode) continue;
    rows[row] = partners[groups.codes[row]];
    ++counts[groups.codes[row]];
  }
  Table result = table;
  const Column values = keep ? stacked(to, distinct.withLabels({})) : to;
  result.set(values.select(rows).renamed(options.name.empty() ? old.name() : options.name));

  std::size_t unlistedRows = 0;
  for (const Row value : unlisted) unlistedRows += counts[value];
  std::string report = fmt::format(
      "Recoded {} by {} in {} of {}.", inQuotes(old.name()), inQuotes(options.otherName),
      withCommas(old.size() - missingRows(old) - unlistedRows), counted(old.size(), "row"));
  if (!unlisted.empty()) {
    report += fmt::format(" In {} the value is not listed, and {}: {}.", withCommas(unlistedRows),
                          keep ? "stays" : "becomes missing",
                          listed(commonestValues(distinct, counts, unlisted), "and", 5));
  }
  if (!codes.example.empty())
    report += fmt::format(" Codes such as {} count as one.", codes.example);
  if (unlisted.size() == groups.count) {
    result.warnings.push_back(fmt::format("No value of {} is among those of {} in {}.",
                                          inQuotes(old.name()), inQuotes(from.name()),
                                          inQuotes(options.otherName)));
  }
  result.notes.push_back(std::move(report));
  return result;
}

}  // namespace kinscope
