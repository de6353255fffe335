#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/analyses/estimate_report.h"
#include "core/analyses/general/describe_report.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/describe/bases.h"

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

Basis basisOfMoments(const Sampling& people, const Column& column) {
  return column.isText() ? Basis::impersonal() : basisOfMean(people, column.numbers());
}

std::vector<Basis> basesOfLevels(const Sampling& people, const Categories& levels) {
  return basesOf(people, {levels.codes, levels.count()});
}

// Of a variable's count and of its moments in each part. The table of variables has their totals.
std::pair<std::vector<Basis>, std::vector<Basis>> basesOfParts(const std::vector<Described>& parts,
                                                               std::size_t variable) {
  std::vector<Basis> counts, moments;
  for (const Described& part : parts) {
    counts.push_back(Basis::of(presenceOf(part.people, part.columns[variable]).present.people));
    moments.push_back(basisOfMoments(part.people, part.columns[variable]));
  }
  return {partsOfTotal(std::move(counts)), partsOfTotal(std::move(moments))};
}

Cell nameCell(std::string name) { return Cell(std::move(name)).restingOn(Basis::impersonal()); }

void appendMoments(std::vector<Cell>& row, const Column& column, const Summary& summary,
                   const Basis& basis) {
  const auto place = [&](double value) -> Cell {
    if (column.type() != ColumnType::Date || isMissing(value)) return value;
    return dateText(value);
  };
  const double mean = column.type() == ColumnType::Date ? std::floor(summary.mean) : summary.mean;
  row.insert(row.end(), {place(mean).restingOn(basis), Cell(summary.sd).restingOn(basis),
                         place(summary.min).restingOn(Basis::single()),
                         place(summary.max).restingOn(Basis::single())});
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
void addReasonsForMissing(ReportTable& table, const Column& column, const Described& data) {
  if (column.reasons().codes.empty()) return;
  const Categories levels = categorize(Column::text("", column.reasons()));
  std::vector<Frequency> reasons = frequenciesOf(levels, data.weighing);
  reasons.resize(std::min(reasons.size(), kMostFrequencies));
  Frequency others{"other", summarizeColumn(column, data.weighing).missing};
  for (const Frequency& reason : reasons) others.people -= reason.people;
  std::vector<Basis> bases = basesOfLevels(data.people, levels);
  bases.resize(reasons.size());
  if (others.people > 0) {
    reasons.push_back(others);
    bases.push_back(Basis::of(others.people));
  }
  bases = partsOfTotal(std::move(bases));
  for (std::size_t k = 0; k < reasons.size(); ++k) {
    table.add({column.name(), "Missing: " + reasons[k].label, reasons[k].people, kMissing},
              bases[k]);
  }
}

// The people of each label in each part, label after label.
std::vector<Basis> basesOfShares(const std::vector<Described>& parts, std::size_t variable,
                                 const std::vector<std::string>& labels) {
  std::vector<Basis> cells(labels.size() * parts.size(), Basis::of(0));
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const Categories levels = categorize(parts[k].columns[variable]);
    const std::vector<Basis> own = basesOfLevels(parts[k].people, levels);
    for (std::size_t level = 0; level < own.size(); ++level) {
      cells[(std::ranges::find(labels, levels.labels[level]) - labels.begin()) * parts.size() + k] =
          own[level];
    }
  }
  return partsOfGrid(std::move(cells), parts.size());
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
  const std::vector<Basis> bases = basesOfShares(parts, variable, labels);
  std::vector<Basis> present;
  present.reserve(parts.size());
  for (const Described& part : parts)
    present.push_back(presenceOf(part.people, part.columns[variable]).present);
  auto basis = bases.begin();
  for (const std::string& label : labels) {
    std::vector<Cell> row = {
        Cell::keyed(column.name() + "=" + label, column.title() + " = " + label)};
    double most = 0;
    for (std::size_t k = 0; k < parts.size(); ++k, ++basis) {
      const std::vector<Frequency>& own = shares[k];
      most = std::max(most, basis->people);
      const auto found = std::ranges::find(own, label, &Frequency::label);
      double people = 0;
      for (const Frequency& one : own) people += one.people;
      const double share = found != own.end() ? found->share : own.empty() ? kMissing : 0;
      row.insert(row.end(),
                 {Cell(share).restingOn(*basis),
                  Cell(std::sqrt(share * (1 - share) * people / (people - 1))).restingOn(*basis),
                  Cell(people).restingOn(present[k])});
    }
    row[0] = row[0].restingOn(Basis::of(most));
    table.add(std::move(row));
  }
}

void addMeansRow(ReportTable& table, const std::vector<Described>& parts, std::size_t variable) {
  const Column& column = parts.front().columns[variable];
  const auto [counts, moments] = basesOfParts(parts, variable);
  std::vector<Cell> row = {
      Cell::keyed(column.name(), column.title()).restingOn(Basis::impersonal())};
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const ColumnSummary summary = summarizeColumn(parts[k].columns[variable], parts[k].weighing);
    row.insert(row.end(), {Cell(summary.numbers.mean).restingOn(moments[k]),
                           Cell(summary.numbers.sd).restingOn(moments[k]),
                           Cell(summary.present).restingOn(counts[k])});
  }
  table.add(std::move(row));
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
    const auto [present, missing] = presenceOf(data.people, column);
    const auto distinct = static_cast<double>(groupsOf(column).count);
    // Where most values differ, their number is as good as a count of people.
    const Basis ofDistinct = 3 * distinct <= summary.present ? Basis::impersonal() : present;
    table.rows[j] = {nameCell(column.name()),
                     nameCell(kTypeNames[static_cast<int>(column.type())]),
                     nameCell(column.labels().variable),
                     Cell(summary.present).restingOn(present),
                     Cell(summary.missing).restingOn(missing),
                     Cell(distinct).restingOn(ofDistinct)};
    const std::optional<Index> mean = means.find(column.name());
    const Basis basis =
        mean ? means.quantities[*mean].basis() : basisOfMoments(data.people, column);
    appendMoments(table.rows[j], column, summary.numbers, basis);
    table.rows[j].push_back(
        Cell(mean ? means.quantities[*mean].estimate.se : kMissing).restingOn(basis));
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
    Described& group = groups.emplace_back(Described{
        levels.labels[g], {}, data.weighing.select(members[g]), data.people.select(members[g])});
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
    const std::vector<Described> groups =
        groupsOfRows({"", {column}, data.weighing, data.people}, by);
    const auto [counts, moments] = basesOfParts(groups, 0);
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const Described& group = groups[g];
      const ColumnSummary summary = summarizeColumn(group.columns.front(), group.weighing);
      table.rows.push_back({nameCell(column.name()),
                            Cell(group.label).restingOn(basisOf(group.people)),
                            Cell(summary.present).restingOn(counts[g])});
      appendMoments(table.rows.back(), column, summary.numbers, moments[g]);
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
    const Categories levels = categorize(column);
    const std::vector<Frequency> all = frequenciesOf(levels, data.weighing);
    const std::vector<Basis> bases = partsOfTotal(basesOfLevels(data.people, levels));
    std::vector<std::size_t> shown(all.size());
    std::iota(shown.begin(), shown.end(), 0);
    if (all.size() > kMostFrequencies) {
      table.notes.push_back(fmt::format("{} has {} values; these are the {} most frequent.",
                                        inQuotes(column.name()), withCommas(all.size()),
                                        kMostFrequencies));
      std::ranges::stable_sort(shown, std::greater(), [&](std::size_t k) { return all[k].people; });
      shown.resize(kMostFrequencies);
    }
    for (const std::size_t k : shown) {
      table.add({column.name(), all[k].label, all[k].people, 100 * all[k].share}, bases[k]);
    }
    addReasonsForMissing(table, column, data);
  }
  return table;
}

ReportTable sideBySideTable(const std::vector<Described>& parts, Report& report) {
  if (parts.empty() || parts.size() > kMostSideBySide) {
    throw Error("From 1 to {} samples and groups can stand side by side, not {}.", kMostSideBySide,
                parts.size());
  }
  ReportTable table{
      .name = "side_by_side", .title = "Side by side", .columns = {{"name", "Variable"}}};
  std::vector<std::string> sizes;
  std::vector<Basis> people;
  people.reserve(parts.size());
  for (const Described& part : parts) people.push_back(basisOf(part.people));
  for (std::size_t k = 1; k <= parts.size(); ++k) {
    const Described& part = parts[k - 1];
    table.columns =
        joined(table.columns, {{fmt::format("mean_{}", k), part.label, {}, people[k - 1]},
                               {fmt::format("sd_{}", k), "SD", {}, people[k - 1]},
                               {fmt::format("n_{}", k), "", Format::count(), people[k - 1]}});
    if (part.columns.empty()) continue;
    const ColumnSummary any = summarizeColumn(part.columns.front(), part.weighing);
    sizes.push_back(
        report.mentionCounts(formatNumber(any.present + any.missing, Format::count()) + " for ") +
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
      addMeansRow(table, parts, j);
    }
  }
  return table;
}

}  // namespace kinscope
