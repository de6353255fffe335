#include <algorithm>
#include <array>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/general/describe_report.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

constexpr std::size_t kMostGroups = 200;
constexpr std::size_t kMostFrequencies = 100;
constexpr std::size_t kMostSideBySide = 12;
constexpr std::size_t kMostSharesShown = 20;

const std::vector<ReportColumn> kMomentColumns = {{"mean", "Mean"},
                                                  {"sd", "SD"},
                                                  {"min", "Min", Format::exact()},
                                                  {"max", "Max", Format::exact()}};

void appendMoments(std::vector<Cell>& row, const Column& column, const Summary& summary) {
  const auto place = [&](double value) -> Cell {
    if (column.type() != ColumnType::Date || isMissing(value)) return value;
    return dateText(value);
  };
  const double mean = column.type() == ColumnType::Date ? std::floor(summary.mean) : summary.mean;
  row.insert(row.end(), {place(mean), summary.sd, place(summary.min), place(summary.max)});
}

// Says why a row of moments has empty cells, for the variables that are not text.
void explainEmptyMoments(Report& report, const std::vector<Column>& columns) {
  const ReportTable& table = report.tables.back();
  const auto numeric = [&](const std::string& name) {
    return std::any_of(columns.begin(), columns.end(), [&](const Column& column) {
      return column.name() == name && !column.isText();
    });
  };
  const std::size_t count = table.columnIndex("n"), sd = table.columnIndex("sd");
  constexpr std::array kCauses = {"there is no value", "a single value has no SD",
                                  "the values are too large"};
  std::array<std::vector<std::string>, kCauses.size()> names;
  for (const std::vector<Cell>& row : table.rows) {
    if (std::isfinite(row[sd].number()) || !numeric(row[0].key())) continue;
    std::vector<std::string>& list = names[static_cast<int>(std::min(row[count].number(), 2.0))];
    const std::string name = inQuotes(row[0].key());
    if (list.empty() || list.back() != name) list.push_back(name);
  }
  for (std::size_t cause = 0; cause < names.size(); ++cause) {
    if (names[cause].empty()) continue;
    report.warnings.push_back(fmt::format("In the table {}, cells of {} are empty where {}.",
                                          inQuotes(table.title), listed(names[cause]),
                                          kCauses[cause]));
  }
}

// Below the values, if some are missing for a known reason.
void addReasonsForMissing(ReportTable& table, const Column& column, const Weighing& weighing) {
  if (column.reasons().codes.empty()) return;
  std::vector<Frequency> reasons =
      frequenciesOf(categorize(Column::text("", column.reasons())), weighing);
  reasons.resize(std::min(reasons.size(), kMostFrequencies));
  double others = summarizeColumn(column, weighing).missing;
  for (const Frequency& reason : reasons) {
    table.add({column.name(), "Missing: " + reason.label, reason.people, kMissing});
    others -= reason.people;
  }
  if (others > 0) table.add({column.name(), "Missing: other", others, kMissing});
}

// A row for each category that any part has.
void addShareRows(ReportTable& table, const std::vector<Described>& parts, std::size_t variable) {
  std::vector<std::vector<Frequency>> shares;
  std::vector<std::string> labels;
  for (const Described& part : parts) {
    shares.push_back(frequenciesOf(categorize(part.columns[variable]), part.weighing));
    for (const Frequency& one : shares.back()) {
      if (labels.size() <= kMostSharesShown && std::ranges::count(labels, one.label) == 0)
        labels.push_back(one.label);
    }
  }
  const Column& column = parts.front().columns[variable];
  if (labels.size() > kMostSharesShown) {
    table.notes.push_back(fmt::format("{} is left out: it has over {} categories.",
                                      inQuotes(column.name()), kMostSharesShown));
    return;
  }
  for (const std::string& label : labels) {
    std::vector<Cell> row = {
        Cell::keyed(column.name() + "=" + label, column.title() + " = " + label)};
    for (const std::vector<Frequency>& own : shares) {
      const auto found = std::ranges::find(own, label, &Frequency::label);
      double people = 0;
      for (const Frequency& one : own) people += one.people;
      const double share = found != own.end() ? found->share : own.empty() ? kMissing : 0;
      row.insert(row.end(),
                 {share, std::sqrt(share * (1 - share) * people / (people - 1)), people});
    }
    table.add(std::move(row));
  }
}

}  // namespace

void addVariables(Report& report, const Described& data, const Estimates& means, bool showsErrors,
                  Progress& progress) {
  const std::vector<Column>& columns = data.columns;
  const bool labelled = std::any_of(columns.begin(), columns.end(), [](const Column& column) {
    return !column.labels().variable.empty();
  });
  ReportTable table{.name = "variables",
                    .title = "Variables",
                    .columns = {{"name", "Name"},
                                {"type", "Type"},
                                {"label", labelled ? "Label" : ""},
                                {"n", "N", Format::count()},
                                {"missing", "Missing", Format::count()},
                                {"distinct", "Distinct", Format::count()}}};
  table.columns.insert(table.columns.end(), kMomentColumns.begin(), kMomentColumns.end());
  table.columns.push_back({"se", showsErrors ? "Std. error of mean" : ""});
  table.rows.resize(columns.size());
  progress.begin("Summarising", columns.size());
  parallelFor(columns.size(), [&](std::size_t j) {
    constexpr const char* kTypeNames[] = {"numeric", "text", "date"};
    const Column& column = columns[j];
    const ColumnSummary summary = summarizeColumn(column, data.weighing);
    table.rows[j] = {column.name(),
                     kTypeNames[static_cast<int>(column.type())],
                     column.labels().variable,
                     summary.present,
                     summary.missing,
                     groupsOf(column).count};
    appendMoments(table.rows[j], column, summary.numbers);
    const std::optional<Index> mean = means.find(column.name());
    table.rows[j].emplace_back(mean ? means.quantities[*mean].estimate.se : kMissing);
    progress.advance();
  });
  report.tables.push_back(std::move(table));
  explainEmptyMoments(report, columns);
}

std::vector<Described> groupsOfRows(const Described& data, const Column& by) {
  const Categories levels = categorize(by);
  if (levels.count() > kMostGroups) {
    throw Error(
        "{} has {} values, and the limit for summaries by group is {}. Choose a coarser one.",
        inQuotes(by.name()), withCommas(levels.count()), kMostGroups);
  }
  const GroupedRows members({levels.codes, levels.count()});
  std::vector<Described> groups;
  for (std::size_t g = 0; g < members.count(); ++g) {
    Described& group =
        groups.emplace_back(Described{levels.labels[g], {}, data.weighing.select(members[g])});
    for (const Column& column : data.columns) {
      if (column.name() != by.name()) group.columns.push_back(column.select(members[g]));
    }
  }
  return groups;
}

void addGroups(Report& report, const Described& data, const Column& by) {
  ReportTable table{
      .name = "groups",
      .title = "By " + by.title(),
      .columns = {{"name", "Name"}, {"group", by.title()}, {"n", "N", Format::count()}}};
  table.columns.insert(table.columns.end(), kMomentColumns.begin(), kMomentColumns.end());
  for (const Column& column : data.columns) {
    if (column.isText() || column.name() == by.name()) continue;
    for (const Described& group : groupsOfRows({"", {column}, data.weighing}, by)) {
      const ColumnSummary summary = summarizeColumn(group.columns.front(), group.weighing);
      table.rows.push_back({column.name(), group.label, summary.present});
      appendMoments(table.rows.back(), column, summary.numbers);
    }
  }
  if (const double lost = summarizeColumn(by, data.weighing).missing; lost > 0) {
    table.notes.push_back("Left out: " + counted(static_cast<std::size_t>(lost), "row") +
                          " with no group.");
  }
  report.tables.push_back(std::move(table));
  explainEmptyMoments(report, data.columns);
}

ReportTable frequencyTable(const Described& data) {
  const bool weighted = !data.weighing.weights.empty() && !data.weighing.counts;
  ReportTable table{.name = "frequencies",
                    .title = "Frequencies",
                    .columns = {{"name", "Name"},
                                {"value", "Value"},
                                {"count", "Count", Format::count()},
                                {"percent", weighted ? "Weighted % of present" : "% of present",
                                 Format::fixed(1)}}};
  for (const Column& column : data.columns) {
    std::vector<Frequency> all = frequenciesOf(categorize(column), data.weighing);
    if (all.size() > kMostFrequencies) {
      table.notes.push_back(fmt::format("{} has {} values; these are the {} most frequent.",
                                        inQuotes(column.name()), withCommas(all.size()),
                                        kMostFrequencies));
      std::ranges::stable_sort(all, std::greater(), &Frequency::people);
      all.resize(kMostFrequencies);
    }
    for (const Frequency& one : all)
      table.add({column.name(), one.label, one.people, 100 * one.share});
    addReasonsForMissing(table, column, data.weighing);
  }
  return table;
}

ReportTable sideBySideTable(const std::vector<Described>& parts) {
  if (parts.empty() || parts.size() > kMostSideBySide) {
    throw Error("From 1 to {} samples and groups can stand side by side, not {}.", kMostSideBySide,
                parts.size());
  }
  ReportTable table{
      .name = "side_by_side", .title = "Side by side", .columns = {{"name", "Variable"}}};
  std::vector<std::string> sizes;
  for (std::size_t k = 1; k <= parts.size(); ++k) {
    const Described& part = parts[k - 1];
    table.columns = joined(table.columns, {{fmt::format("mean_{}", k), part.label},
                                           {fmt::format("sd_{}", k), "SD"},
                                           {fmt::format("n_{}", k), ""}});
    if (part.columns.empty()) continue;
    const ColumnSummary any = summarizeColumn(part.columns.front(), part.weighing);
    sizes.push_back(formatNumber(any.present + any.missing, Format::count()) + " for " +
                    inQuotes(part.label));
  }
  table.notes = {"Means, and shares of categories. Rows: " + listed(sizes) + "."};
  for (std::size_t j = 0; j < parts.front().columns.size(); ++j) {
    const Column& column = parts.front().columns[j];
    if (std::ranges::any_of(parts,
                            [&](const Described& part) { return part.columns[j].isText(); })) {
      addShareRows(table, parts, j);
    } else if (column.type() == ColumnType::Date) {
      table.notes.push_back(inQuotes(column.name()) + " is left out: it holds dates.");
    } else {
      std::vector<Cell> row = {Cell::keyed(column.name(), column.title())};
      for (const Described& part : parts) {
        const ColumnSummary summary = summarizeColumn(part.columns[j], part.weighing);
        row.insert(row.end(), {summary.numbers.mean, summary.numbers.sd, summary.present});
      }
      table.add(std::move(row));
    }
  }
  return table;
}

}  // namespace kinscope
