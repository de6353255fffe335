#include "core/prepare/step.h"

#include "core/base/overloaded.h"
#include "core/base/text.h"
#include "core/formula/formula.h"
#include "core/io/limits.h"

namespace kinscope {
namespace {

std::size_t missingRows(const Column& column) {
  std::size_t missing = 0;
  for (std::size_t row = 0; row < column.size(); ++row) missing += column.missingAt(row);
  return missing;
}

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

}  // namespace

std::string* otherDataName(Step& step) {
  if (auto* merge = std::get_if<MergeOptions>(&step)) return &merge->otherName;
  if (auto* append = std::get_if<AppendOptions>(&step)) return &append->otherName;
  return nullptr;
}

const std::string* otherDataName(const Step& step) {
  return otherDataName(const_cast<Step&>(step));
}

std::string stepTitle(const Step& step) {
  return std::visit(
      Overloaded{[](const ComputedColumn& column) { return column.name + " = " + column.formula; },
                 [](const RowFilter& filter) { return "Keep rows where " + filter.formula; },
                 [](const MergeOptions& merge) {
                   return fmt::format("Merge with {} on {}", merge.otherName, listed(merge.keys));
                 },
                 [](const AppendOptions& append) { return "Append " + append.otherName; },
                 [](const LookUpOptions& lookUp) {
                   const bool own = lookUp.take == LookUpOptions::Take::Relative;
                   return fmt::format("Look up {} of {}{}", listed(lookUp.columns, "and", 3),
                                      own ? "" : "the siblings of ", lookUp.relative);
                 }},
      step);
}

Table applyStep(const Table& table, const Step& step, const Table* other) {
  Table result = std::visit(
      Overloaded{[&](const ComputedColumn& column) { return withComputed(table, column); },
                 [&](const RowFilter& filter) { return filtered(table, filter); },
                 [&](const MergeOptions& merge) { return mergeTables(table, *other, merge); },
                 [&](const AppendOptions& append) { return appended(table, *other, append); },
                 [&](const LookUpOptions& lookUp) { return lookUpRelatives(table, lookUp); }},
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
