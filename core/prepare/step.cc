#include "core/prepare/step.h"

#include "core/base/overloaded.h"
#include "core/base/text.h"
#include "core/formula/formula.h"
#include "core/io/limits.h"
#include "core/prepare/columns.h"

namespace kinscope {
namespace {

Table withComputed(Table table, const ComputedColumn& step) {
  if (trimmed(step.name).empty()) throw Incomplete("Type a name for the column.");
  const Column column = computeColumn(table, step.name, step.formula);
  const std::size_t missing = missingRows(column);
  table.set(column.withLabels({step.label, column.labels().values}));
  table.notes.push_back(fmt::format("{} is {}{}.", inQuotes(step.name), trimmed(step.formula),
                                    missing == 0 ? "" : ", missing in " + counted(missing, "row")));
  return table;
}

Table filtered(const Table& table, const RowFilter& step) {
  const std::vector<Row> rows = filterRows(table, step.formula);
  Table kept = rows.size() == table.rows() ? table : table.select(rows);
  kept.notes.push_back(fmt::format("The filter {} keeps {} of {}.", inQuotes(step.formula),
                                   withCommas(kept.rows()), counted(table.rows(), "row")));
  return kept;
}

Table appended(const Table& table, const Table& other, const AppendOptions& step) {
  requireTableSize(table.rows() + other.rows(), table.columns().size());
  return appendTables(table, other, step);
}

std::string collapseTitle(const CollapseOptions& collapse) {
  std::vector<std::string> columns;
  for (const ComputedColumn& column : collapse.columns) {
    columns.push_back(collapse.columns.size() > 3 ? column.name : stepTitle(column));
  }
  return (collapse.by.empty() ? "One row in all" : "One row for each " + listed(collapse.by)) +
         (columns.empty() ? "" : ", with " + listed(columns, "and", 8));
}

std::string editTitle(const ColumnEdit& edit) {
  std::vector<std::string> changes;
  if (!edit.name.empty()) changes.push_back("named " + edit.name);
  if (edit.label)
    changes.push_back(edit.label->empty() ? "no label" : "labelled " + inQuotes(*edit.label));
  if (!edit.missingCodes.empty()) changes.push_back(listed(edit.missingCodes) + " missing");
  if (edit.type == ColumnType::Numeric) changes.emplace_back("as numbers");
  if (edit.type == ColumnType::Text) changes.emplace_back("as text");
  if (edit.type == ColumnType::Date) changes.emplace_back("as dates");
  if (edit.valueLabels) changes.emplace_back("value labels");
  return edit.column + ": " + (changes.empty() ? "as it is" : join(changes, "; "));
}

}  // namespace

std::string* otherDataName(Step& step) {
  if (auto* merge = std::get_if<MergeOptions>(&step)) return &merge->otherName;
  if (auto* append = std::get_if<AppendOptions>(&step)) return &append->otherName;
  if (auto* recode = std::get_if<RecodeOptions>(&step)) return &recode->otherName;
  return nullptr;
}

const std::string* otherDataName(const Step& step) {
  return otherDataName(const_cast<Step&>(step));
}

std::vector<std::string> stepFormulas(const Step& step) {
  if (const auto* computed = std::get_if<ComputedColumn>(&step)) return {computed->formula};
  if (const auto* filter = std::get_if<RowFilter>(&step)) return {filter->formula};
  if (const auto* lookUp = std::get_if<LookUpOptions>(&step)) return {lookUp->among};
  std::vector<std::string> formulas;
  if (const auto* collapse = std::get_if<CollapseOptions>(&step)) {
    for (const ComputedColumn& column : collapse->columns) formulas.push_back(column.formula);
  }
  return formulas;
}

std::string stepTitle(const Step& step) {
  return std::visit(
      Overloaded{
          [](const ComputedColumn& column) { return column.name + " = " + column.formula; },
          [](const RowFilter& filter) { return "Keep rows where " + filter.formula; },
          [](const MergeOptions& merge) {
            return fmt::format("Merge with {} on {}", merge.otherName, listed(merge.keys));
          },
          [](const AppendOptions& append) { return "Append " + append.otherName; },
          [](const LookUpOptions& lookUp) {
            const bool own = lookUp.take == LookUpOptions::Take::Relative;
            return fmt::format("Look up {} of {}{}", listed(lookUp.columns, "and", 3),
                               own ? "" : "the siblings of ", lookUp.relative);
          },
          [](const CollapseOptions& collapse) { return collapseTitle(collapse); },
          [](const LongOptions& longer) {
            return fmt::format("Gather {} into a row for each {} and {}",
                               listed(longer.stubs, "and", 6), join(longer.id, ", "), longer.index);
          },
          [](const WideOptions& wider) {
            return fmt::format("Spread {} over {}, in a row for each {}",
                               listed(wider.columns, "and", 6), wider.index, listed(wider.id));
          },
          [](const RecodeOptions& recode) {
            return fmt::format("Recode {}{} from {} to {} in {}", recode.column,
                               recode.name.empty() ? "" : " as " + recode.name + ",", recode.from,
                               recode.to, recode.otherName);
          },
          [](const SortOptions& sort) {
            return "Sort by " + listed(sort.by) + (sort.descending ? ", descending" : "");
          },
          [](const DropOptions& drop) { return "Drop " + listed(drop.columns); },
          [](const ColumnEdit& edit) { return editTitle(edit); }},
      step);
}

Table applyStep(const Table& table, const Step& step, const Table* other) {
  Table result = std::visit(
      Overloaded{
          [&](const ComputedColumn& column) { return withComputed(table, column); },
          [&](const RowFilter& filter) { return filtered(table, filter); },
          [&](const MergeOptions& merge) { return mergeTables(table, *other, merge); },
          [&](const AppendOptions& append) { return appended(table, *other, append); },
          [&](const LookUpOptions& lookUp) { return lookUpRelatives(table, lookUp); },
          [&](const CollapseOptions& collapse) { return collapseTable(table, collapse); },
          [&](const LongOptions& longer) { return longTable(table, longer); },
          [&](const WideOptions& wider) { return wideTable(table, wider); },
          [&](const RecodeOptions& recode) { return recodeFromTable(table, *other, recode); },
          [&](const SortOptions& sort) { return sortRows(table, sort); },
          [&](const DropOptions& drop) { return dropColumns(table, drop); },
          [&](const ColumnEdit& edit) { return editColumn(table, edit); }},
      step);
  if (const std::string* name = otherDataName(step)) {
    for (const std::string& warning : other->warnings) {
      result.warnings.push_back(fmt::format("In {}: {}", inQuotes(*name), warning));
    }
  }
  return result;
}

std::string stepReport(const Step& step, const Table& before, const Table& after) {
  const std::string rows = counted(before.rows(), "row");
  if (std::holds_alternative<RowFilter>(step)) {
    return fmt::format("Keeps {} of {}.", withCommas(after.rows()), rows);
  }
  const auto* computed = std::get_if<ComputedColumn>(&step);
  if (computed == nullptr) return after.notes.back();
  const std::size_t missing = missingRows(after.column(computed->name));
  return (after.columns().size() == before.columns().size() ? "Replaces the column. " : "") +
         (missing == 0 ? "Has a value in every row."
                       : fmt::format("Missing in {} of {}.", withCommas(missing), rows));
}

}  // namespace kinscope
