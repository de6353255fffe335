#include "core/prepare/look_up.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/id_references.h"
#include "core/data/joint_groups.h"
#include "core/data/recode.h"
#include "core/formula/formula.h"
#include "core/prepare/matching.h"

namespace kinscope {
namespace {

Column withoutZeroIds(const Column& ids) {
  if (ids.isText()) {
    std::vector<std::string> labels(ids.texts().labels.begin(), ids.texts().labels.end());
    for (std::string& label : labels) {
      if (label.find_first_not_of('0') == std::string::npos) label.clear();
    }
    return relabelled(ids, labels);
  }
  std::vector<double> values(ids.numbers().begin(), ids.numbers().end());
  std::replace(values.begin(), values.end(), 0.0, kMissing);
  return Column::numeric(ids.name(), std::move(values));
}

// Each person's siblings that meet the condition.
class Sibships {
 public:
  Sibships(const Table& table, const LookUpOptions& options)
      : families_(familiesOf(table, options)),
        eligible_(table.rows(), trimmed(options.among).empty()) {
    if (trimmed(options.among).empty()) return;
    for (const Row row : filterRows(table, options.among)) eligible_[row] = true;
  }

  // For each person, the first sibling in the file that has any of the values.
  std::vector<Row> first(const std::vector<Column>& columns) const {
    std::vector<Row> siblings(eligible_.size(), Column::kNoRow);
    for (std::size_t family = 0; family < families_.count(); ++family) {
      std::vector<Row> leading;
      for (const Row row : families_[family]) {
        const auto has = [&](const Column& column) { return !column.missingAt(row); };
        if (leading.size() < 2 && eligible_[row] &&
            std::any_of(columns.begin(), columns.end(), has)) {
          leading.push_back(row);
        }
      }
      leading.resize(2, Column::kNoRow);
      for (const Row row : families_[family]) siblings[row] = leading[leading[0] == row];
    }
    return siblings;
  }

  // The sums before and after a person are kept apart: subtracting from a total would round.
  Column mean(const Column& column) const {
    const Numbers& values = column.numbers();
    std::vector<double> means(values.size(), kMissing);
    const auto present = [&](Row row) { return eligible_[row] && !isMissing(values[row]); };
    for (std::size_t family = 0; family < families_.count(); ++family) {
      const std::span<const Row> rows = families_[family];
      const auto count = std::count_if(rows.begin(), rows.end(), present);
      double before = 0;
      for (const Row row : rows) {
        means[row] = before;
        if (present(row)) before += values[row];
      }
      double after = 0;
      for (std::size_t i = rows.size(); i-- > 0;) {
        const Row row = rows[i];
        const auto others = static_cast<double>(count - present(row));
        means[row] = others > 0 ? (means[row] + after) / others : kMissing;
        if (present(row)) after += values[row];
      }
    }
    const auto make = column.type() == ColumnType::Date ? Column::date : Column::numeric;
    return make(column.name(), std::move(means), {column.labels().variable});
  }

 private:
  static Groups familiesOf(const Table& table, const LookUpOptions& options) {
    if (options.parents.empty()) throw Incomplete("Choose the parents' ids that siblings share.");
    std::vector<Column> parents = columnsNamed(table, options.parents);
    const Column& ids = table.column(options.id);
    for (Column& parent : parents) {
      parent = paddedLike(withoutZeroIds(withoutNegativeCodes(parent, ids).column), ids).column;
    }
    return jointGroups(parents);
  }

  GroupedRows families_;
  std::vector<bool> eligible_;
};

std::vector<Column> valuesToTake(const Table& table, const LookUpOptions& options) {
  std::vector<Column> columns = columnsNamed(table, options.columns);
  if (options.take == LookUpOptions::Take::Relative) return columns;
  const Sibships sibships(table, options);
  const bool mean = options.take == LookUpOptions::Take::SiblingMean;
  const std::vector<Row> first = mean ? std::vector<Row>() : sibships.first(columns);
  for (Column& column : columns) column = mean ? sibships.mean(column) : column.select(first);
  return columns;
}

std::size_t rowsWithAValue(std::span<const Column> columns) {
  std::size_t rows = 0;
  for (std::size_t row = 0; row < columns.front().size(); ++row) {
    rows += std::any_of(columns.begin(), columns.end(),
                        [row](const Column& column) { return !column.missingAt(row); });
  }
  return rows;
}

}  // namespace

Table lookUpRelatives(const Table& table, const LookUpOptions& options) {
  if (options.id.empty()) throw Incomplete("Choose the column of each person's own id.");
  if (options.relative.empty()) throw Incomplete("Choose the column of the relative's id.");
  if (options.columns.empty()) throw Incomplete("Choose the columns to look up.");
  if (options.prefix.empty()) throw Incomplete("Type a prefix for the new names, such as father_.");
  const std::vector<Column> ids = {table.column(options.id)};
  const KnownReferences known = withoutNegativeCodes(table.column(options.relative), ids[0]);
  const RespelledReferences relatives = paddedLike(withoutZeroIds(known.column), ids[0]);
  const Matching matching = matchRows({&relatives.column, 1}, ids);
  if (matching.rightRepeat) {
    throw Error("The ids are not unique: {}. Keep one row for each person.",
                matching.rightRepeat->describe(ids));
  }

  Table result = table;
  if (!relatives.example.empty()) result.warnings.push_back(relatives.warning(ids[0]));
  std::vector<std::string> added;
  for (const Column& column : valuesToTake(table, options)) {
    const std::string name = options.prefix + column.name();
    if (result.find(name) != nullptr) {
      throw Error("There is a column {} already. Choose another prefix.", inQuotes(name));
    }
    ColumnLabels labels = column.labels();
    const std::string who = options.prefix.substr(0, options.prefix.find_last_not_of("_ .") + 1);
    if (!labels.variable.empty()) labels.variable += " (" + who + ")";
    result.set(column.select(matching.partners).renamed(name).withLabels(std::move(labels)));
    added.push_back(inQuotes(name));
  }
  const std::size_t unfound =
      std::count(matching.partners.begin(), matching.partners.end(), Column::kNoRow);
  if (unfound == table.rows()) {
    result.warnings.push_back(
        fmt::format("No value of {} is among those of {}. Check the two columns.",
                    inQuotes(options.relative), inQuotes(options.id)));
  }
  result.notes.push_back(fmt::format(
      "Looked up {} through {}: found in {} of {}; the id is {} in {}, and not "
      "in the file in {}.",
      listed(added), inQuotes(options.relative), withCommas(table.rows() - unfound),
      counted(table.rows(), "row"), known.unknownRows > 0 ? "empty, 0 or negative" : "empty or 0",
      withCommas(matching.missingKeys), withCommas(unfound - matching.missingKeys)));
  if (options.take != LookUpOptions::Take::Relative) {
    const std::span<const Column> taken = std::span(result.columns()).last(added.size());
    result.notes.back() +=
        fmt::format(" A sibling has a value in {}.", counted(rowsWithAValue(taken), "row"));
  }
  return result;
}

}  // namespace kinscope
