#include "core/prepare/column_steps.h"

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/io/column_typing.h"
#include "core/io/missing_codes.h"
#include "core/io/number_text.h"
#include "core/prepare/columns.h"
#include "core/prepare/matching.h"

namespace kinscope {
namespace {

std::vector<double> placesOf(const Categories& categories) {
  std::vector<double> places(categories.count());
  std::iota(places.begin(), places.end(), 1.0);
  return valuesByCode(categories.codes, places);
}

Column numberedWords(const Column& text) {
  const Categories words = categorize(text);
  ColumnLabels labels{text.labels().variable};
  for (std::size_t i = 0; i < words.count(); ++i) labels.values[i + 1.0] = words.labels[i];
  return Column::numeric(text.name(), placesOf(words), labels).withReasons(text.reasons());
}

// Applies the parts of an edit, and keeps what there is to say of them.
class ColumnEditor {
 public:
  explicit ColumnEditor(Column column) : column_(std::move(column)) {}

  void declareMissing(const std::vector<std::string>& codes) {
    const std::size_t before = missingRows(column_);
    // The reader may have taken a word as missing already.
    std::set<std::string> matched(column_.reasons().labels.begin(), column_.reasons().labels.end());
    column_ = withoutCodes(column_, codes, '.', matched);
    report.push_back(counted(missingRows(column_) - before, "cell") + " became missing.");
    std::vector<std::string> idle = codes;
    std::erase_if(idle, [&](const std::string& code) { return matched.contains(code); });
    if (idle.empty()) return;
    warnings.push_back(fmt::format("No cell of {} has the missing code {}.",
                                   inQuotes(column_.name()), quotedList(idle)));
  }

  void convert(ColumnType type) {
    const Column old = column_;
    const auto isNumber = [](const std::string& word) {
      return readNumber(word, '.') || readNumber(word, ',');
    };
    if (type == ColumnType::Numeric && old.isText() &&
        std::ranges::none_of(old.texts().labels, isNumber)) {
      column_ = numberedWords(old);
      report.emplace_back("Its words are numbered from 1, and kept as value labels.");
    } else if (type == ColumnType::Text && !old.isText() && !old.labels().values.empty()) {
      column_ = Column::text(old.name(), categorize(old), {old.labels().variable})
                    .withReasons(old.reasons());
      report.emplace_back("Its values are spelled by their labels.");
    } else {
      Remarks remarks;
      column_ = typedColumn(old, {type}, remarks);
      warnings.insert(warnings.end(), remarks.warnings.begin(), remarks.warnings.end());
      if (old.isText() && remarks.warnings.empty()) warnOfMergedValues(old);
    }
  }

  void labelValues(const std::map<double, std::string>& labels) {
    if (column_.type() != ColumnType::Numeric && !labels.empty()) {
      throw Error("Only numbers take value labels. Change the type of {} too.",
                  inQuotes(column_.name()));
    }
    column_ = column_.withLabels({column_.labels().variable, labels});
    report.push_back(fmt::format("It has {}.", counted(labels.size(), "value label")));
  }

  const Column& column() const { return column_; }

  std::vector<std::string> report, warnings;

 private:
  // Two ids, such as 7 and 007, must not become one unnoticed.
  void warnOfMergedValues(const Column& text) {
    if (column_.isText()) return;
    const Groups groups = groupsOf(column_);
    const std::vector<Row> firsts = firstRowsOf(groups);
    const std::optional<Row> row = firstDeparture(text, groups, text.select(firsts));
    if (!row) return;
    const Row first = firsts[groups.codes[*row]];
    warnings.push_back(fmt::format(
        "In {}, {} and {} became the same value. If they are ids, keep them as text.",
        inQuotes(text.name()), inQuotes(text.textAt(first)), inQuotes(text.textAt(*row))));
  }

  Column column_;
};

}  // namespace

Table editColumn(const Table& table, const ColumnEdit& edit) {
  const Column& old = table.column(edit.column);
  if (const Column* other = edit.name.empty() ? nullptr : table.find(edit.name);
      other != nullptr && other != &old) {
    throw Error("There is a column {} already. Choose another name.", inQuotes(other->name()));
  }
  ColumnEditor editor(old);
  if (!edit.missingCodes.empty()) editor.declareMissing(edit.missingCodes);
  if (edit.type) editor.convert(*edit.type);
  if (edit.valueLabels) editor.labelValues(*edit.valueLabels);
  Column column = editor.column().renamed(edit.name.empty() ? old.name() : edit.name);
  if (edit.label) column = column.withLabels({*edit.label, column.labels().values});

  std::vector<Column> columns = table.columns();
  columns[&old - table.columns().data()] = column;
  Table result = withColumns(table, std::move(columns));
  result.warnings.insert(result.warnings.end(), editor.warnings.begin(), editor.warnings.end());
  const char* type = column.isText()                     ? "text"
                     : column.type() == ColumnType::Date ? "dates"
                                                         : "numbers";
  editor.report.insert(
      editor.report.begin(),
      fmt::format("{}{} holds {} in {} of {}.", inQuotes(column.name()),
                  column.name() == old.name() ? "" : ", formerly " + inQuotes(old.name()) + ",",
                  type, withCommas(column.size() - missingRows(column)),
                  counted(column.size(), "row")));
  result.notes.push_back(join(editor.report, " "));
  return result;
}

Table sortRows(const Table& table, const SortOptions& options) {
  if (options.by.empty()) throw Incomplete("Choose the columns to sort by.");
  const std::vector<Column> keys = columnsNamed(table, options.by);
  std::vector<Row> rows(table.rows());
  std::iota(rows.begin(), rows.end(), 0);
  std::vector<std::pair<double, Row>> keyed(rows.size());
  for (auto key = keys.rbegin(); key != keys.rend(); ++key) {
    const Numbers values = key->isText() ? placesOf(categorize(*key)) : key->numbers();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const double value = values[rows[i]];
      keyed[i] = {isMissing(value) ? kInfinity : options.descending ? -value : value, rows[i]};
    }
    std::stable_sort(keyed.begin(), keyed.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = keyed[i].second;
  }
  const bool moved = !std::ranges::is_sorted(rows);
  Table result = moved ? table.select(rows) : table;
  result.notes.push_back(fmt::format("{} by {}{}.",
                                     moved ? "Sorted the rows" : "The rows were sorted",
                                     quotedList(options.by), moved ? "" : " already"));
  return result;
}

Table dropColumns(const Table& table, const DropOptions& options) {
  if (options.columns.empty()) throw Incomplete("Choose the columns to drop.");
  std::set<std::string> dropped;
  for (const Column& column : columnsNamed(table, options.columns)) dropped.insert(column.name());
  std::vector<Column> columns = table.columns();
  std::erase_if(columns, [&](const Column& column) { return dropped.contains(column.name()); });
  if (columns.empty()) throw Error("No column would be left. Keep at least one.");
  Table result = withColumns(table, std::move(columns));
  result.notes.push_back(fmt::format("Dropped {}, which leaves {}.",
                                     counted(dropped.size(), "column"),
                                     withCommas(result.columns().size())));
  return result;
}

}  // namespace kinscope
