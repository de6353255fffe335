#include "core/prepare/append.h"

#include <set>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/prepare/columns.h"

namespace kinscope {
namespace {

Column missingLike(const Column& column, std::size_t rows) {
  return column.select(std::vector<Row>(rows, Column::kNoRow));
}

Categories stackedCategories(const Categories& top, std::size_t topRows, const Categories& bottom,
                             std::size_t bottomRows) {
  std::vector<std::string> labels(top.labels.begin(), top.labels.end());
  labels.insert(labels.end(), bottom.labels.begin(), bottom.labels.end());
  std::vector<Code> codes(top.codes.begin(), top.codes.end());
  codes.resize(topRows, kMissingCode);
  for (const Code code : bottom.codes) {
    codes.push_back(code == kMissingCode ? code : code + static_cast<Code>(top.count()));
  }
  codes.resize(topRows + bottomRows, kMissingCode);
  return {std::move(codes), std::move(labels)};
}

Column stackedValues(const Column& top, const Column& bottom) {
  if (top.type() != bottom.type()) {
    // An empty column has no type worth keeping.
    if (!hasValues(bottom)) return stackedValues(top, missingLike(top, bottom.size()));
    if (!hasValues(top))
      return stackedValues(missingLike(bottom, top.size()).renamed(top.name()), bottom);
    return stackedValues(asTextColumn(top), asTextColumn(bottom));
  }
  ColumnLabels labels = top.labels();
  if (labels.variable.empty()) labels.variable = bottom.labels().variable;
  labels.values.insert(bottom.labels().values.begin(), bottom.labels().values.end());
  if (!top.isText()) {
    std::vector<double> values(top.numbers().begin(), top.numbers().end());
    values.insert(values.end(), bottom.numbers().begin(), bottom.numbers().end());
    const auto make = top.type() == ColumnType::Date ? Column::date : Column::numeric;
    return make(top.name(), std::move(values), std::move(labels));
  }
  const Categories both = stackedCategories(top.texts(), top.size(), bottom.texts(), bottom.size());
  return relabelled(Column::text(top.name(), both, std::move(labels)), both.labels);
}

}  // namespace

Column stacked(const Column& top, const Column& bottom) {
  Column both = stackedValues(top, bottom);
  if (top.reasons().codes.empty() && bottom.reasons().codes.empty()) return both;
  return withMoreReasons(
      both, stackedCategories(top.reasons(), top.size(), bottom.reasons(), bottom.size()));
}

Table appendTables(const Table& table, const Table& other, const AppendOptions& options) {
  const std::string otherName = inQuotes(options.otherName);
  Table result;
  result.notes = table.notes;
  result.warnings = table.warnings;
  result.simulated = table.simulated || other.simulated;
  std::set<const Column*> matched;
  std::vector<std::string> unmatched;
  for (const Column& column : table.columns()) {
    const Column* partner = other.find(column.name());
    if (partner != nullptr && table.find(partner->name()) != &column) partner = nullptr;
    const Column both = stacked(column, partner ? *partner : missingLike(column, other.rows()));
    result.set(both);
    const std::string name = inQuotes(column.name());
    if (partner == nullptr) {
      unmatched.push_back(name);
      continue;
    }
    matched.insert(partner);
    if (column.type() != partner->type() && hasValues(column) && hasValues(*partner)) {
      result.warnings.push_back(
          fmt::format("{} has another type in {}, so it became text. Give it one type in both.",
                      name, otherName));
    } else if (labelsDisagree(column, *partner)) {
      result.warnings.push_back(fmt::format(
          "The values of {} have other labels in {}. Check that the codes mean the same.", name,
          otherName));
    }
  }
  if (matched.empty()) throw Error("{} has no column in common with this data set.", otherName);
  for (const Column& column : other.columns()) {
    if (matched.contains(&column)) continue;
    result.set(stacked(missingLike(column, table.rows()), column));
    unmatched.push_back(inQuotes(column.name()));
  }
  if (!options.marker.empty()) {
    if (result.find(options.marker) != nullptr) {
      throw Error("There is a column {} already. Choose another name for the marker.",
                  inQuotes(options.marker));
    }
    std::vector<double> marks(table.rows(), 0);
    marks.resize(result.rows(), 1);
    result.set(Column::numeric(options.marker, std::move(marks)));
  }
  result.notes.push_back(fmt::format(
      "Appended {} of {} to {}.{}", counted(other.rows(), "row"), otherName,
      withCommas(table.rows()),
      unmatched.empty() ? "" : fmt::format(" Only one of the two has {}.", listed(unmatched))));
  return result;
}

}  // namespace kinscope
