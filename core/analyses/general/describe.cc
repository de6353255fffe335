#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/analyses/general/general.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/categories.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

constexpr std::size_t kMostGroups = 200;
constexpr std::size_t kMostFrequencies = 100;
constexpr std::size_t kMostHistograms = 12;
constexpr std::size_t kMostCorrelated = 40;

const std::vector<ReportColumn> kMomentColumns = {{"mean", "Mean"},
                                                  {"sd", "SD"},
                                                  {"min", "Min", Format::exact()},
                                                  {"max", "Max", Format::exact()}};

void appendMoments(std::vector<Cell>& row, const Column& column) {
  const Summary summary = column.isText() ? Summary() : summarize(column.numbers());
  const auto place = [&](double value) -> Cell {
    if (column.type() != ColumnType::Date || isMissing(value)) return value;
    return dateText(value);
  };
  const double mean = column.type() == ColumnType::Date ? std::floor(summary.mean) : summary.mean;
  row.insert(row.end(), {place(mean), summary.sd, place(summary.min), place(summary.max)});
}

std::size_t presentCount(const Column& column) {
  std::size_t count = 0;
  for (std::size_t row = 0; row < column.size(); ++row) count += column.missingAt(row) ? 0 : 1;
  return count;
}

ReportTable variablesTable(const std::vector<Column>& columns, Progress& progress) {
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
  table.rows.resize(columns.size());
  progress.begin("Summarising", columns.size());
  parallelFor(columns.size(), [&](std::size_t j) {
    constexpr const char* kTypeNames[] = {"numeric", "text", "date"};
    const Column& column = columns[j];
    const std::size_t present = presentCount(column);
    table.rows[j] = {column.name(),
                     kTypeNames[static_cast<int>(column.type())],
                     column.labels().variable,
                     present,
                     column.size() - present,
                     groupsOf(column).count};
    appendMoments(table.rows[j], column);
    progress.advance();
  });
  return table;
}

ReportTable groupsTable(const std::vector<Column>& columns, const Column& by) {
  const Categories levels = categorize(by);
  if (levels.count() > kMostGroups) {
    throw Error(
        "{} has {} values, and the limit for summaries by group is {}. Choose a coarser one.",
        inQuotes(by.name()), withCommas(levels.count()), kMostGroups);
  }
  ReportTable table{
      .name = "groups",
      .title = "By " + by.title(),
      .columns = {{"name", "Name"}, {"group", by.title()}, {"n", "N", Format::count()}}};
  table.columns.insert(table.columns.end(), kMomentColumns.begin(), kMomentColumns.end());
  const GroupedRows members({levels.codes, levels.count()});
  for (const Column& column : columns) {
    if (column.isText() || column.name() == by.name()) continue;
    for (std::size_t group = 0; group < members.count(); ++group) {
      const Column part = column.select(members[group]);
      table.rows.push_back({column.name(), levels.labels[group], presentCount(part)});
      appendMoments(table.rows.back(), part);
    }
  }
  if (const std::size_t lost = by.size() - presentCount(by); lost > 0) {
    table.notes.push_back("Left out: " + counted(lost, "row") + " with no group.");
  }
  return table;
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
void addReasonsForMissing(ReportTable& table, const Column& column) {
  const Categories& reasons = column.reasons();
  if (reasons.codes.empty()) return;
  const Categories levels = categorize(Column::text("", reasons));
  const GroupedRows members({levels.codes, levels.count()});
  std::size_t others = column.size() - presentCount(column);
  for (std::size_t level = 0; level < std::min(levels.count(), kMostFrequencies); ++level) {
    table.add({column.name(), "Missing: " + levels.labels[level], members[level].size(), kMissing});
    others -= members[level].size();
  }
  if (others > 0) table.add({column.name(), "Missing: other", others, kMissing});
}

void addFrequencies(ReportTable& table, const Column& column) {
  const Categories levels = categorize(column);
  const GroupedRows members({levels.codes, levels.count()});
  std::vector<std::size_t> order(levels.count());
  std::iota(order.begin(), order.end(), 0);
  if (order.size() > kMostFrequencies) {
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
      return members[a].size() > members[b].size();
    });
    order.resize(kMostFrequencies);
    table.notes.push_back(fmt::format("{} has {} values; these are the {} most frequent.",
                                      inQuotes(column.name()), withCommas(levels.count()),
                                      kMostFrequencies));
  }
  const auto present = static_cast<double>(presentCount(column));
  for (const std::size_t level : order) {
    const std::size_t count = members[level].size();
    table.add({column.name(), levels.labels[level], count, 100 * count / present});
  }
  addReasonsForMissing(table, column);
}

Figure histogramsFigure(const std::vector<Column>& columns) {
  Figure figure{.name = "histograms", .title = "Distributions"};
  for (const Column& column : columns) {
    if (figure.panels.size() == kMostHistograms) {
      figure.caption = fmt::format(
          "The first {} numeric variables. Choose variables to see others.", kMostHistograms);
      break;
    }
    const Histogram bins = histogram(column.numbers(), columns.size() > 2 ? 20 : 40);
    figure.panels.push_back(
        {.x = {.title = column.title()},
         .y = {.title = "Rows", .min = 0, .wholeNumbers = true},
         .layers = {
             Bars{.position = bins.centers, .length = bins.counts, .width = 0.9 * bins.width}}});
  }
  const auto count = static_cast<int>(figure.panels.size());
  figure.columns = count == 4 ? 2 : std::min(count, 3);
  const int rows = (count + figure.columns - 1) / figure.columns;
  figure.aspect = count == 1 ? 0.5 : 0.72 * rows / figure.columns;
  return figure;
}

void addCorrelations(Report& report, const std::vector<Column>& columns, Progress& progress) {
  const std::size_t count = columns.size();
  if (count > kMostCorrelated) {
    throw Error("The limit for a correlation matrix is {} variables, not {}. Choose some.",
                kMostCorrelated, count);
  }
  HeatMap map{
      .label = "Correlation", .values = std::vector<double>(count * count), .diverging = true};
  if (count <= 12) map.printDecimals = 2;
  progress.begin("Correlating", count);
  parallelFor(count, [&](std::size_t i) {
    for (std::size_t j = 0; j <= i; ++j) {
      map.values[i * count + j] = map.values[j * count + i] =
          correlation(columns[i].numbers(), columns[j].numbers());
    }
    progress.advance();
  });
  ReportTable table{.name = "correlations",
                    .title = "Correlations",
                    .columns = {{"name", "Name"}},
                    .notes = {"Pearson's, each over the rows that have both values."}};
  Axis axis;
  for (std::size_t i = 0; i < count; ++i) {
    table.columns.push_back({"r_" + columns[i].name(), columns[i].name(), Format::fixed(3)});
    table.rows.push_back({columns[i].name()});
    table.rows[i].insert(table.rows[i].end(), map.values.begin() + i * count,
                         map.values.begin() + (i + 1) * count);
    axis.categories.push_back(columns[i].name());
    map.x.push_back(static_cast<double>(i));
  }
  map.y = map.x;
  if (std::any_of(map.values.begin(), map.values.end(), isMissing)) {
    report.warnings.emplace_back("A correlation is empty where a variable does not vary.");
  }
  report.tables.push_back(std::move(table));
  report.figures.push_back({.name = "correlations",
                            .title = "Correlations",
                            .panels = {{.x = axis, .y = axis, .layers = {map}}},
                            .aspect = 0.75});
}

class Describe final : public Analysis {
 public:
  Describe()
      : Analysis({.kind = "describe",
                  .question = "What is in the data?",
                  .method = "Descriptive statistics",
                  .topic = Topic::Data}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const Table& data = inputs[data_];
    const std::vector<Column> columns =
        inputs.has(variables_) ? inputs[variables_] : data.columns();
    Report report{
        .values = {{"n", "Rows", static_cast<double>(data.rows()), Format::count()},
                   {"columns", "Columns", static_cast<double>(data.columns().size()),
                    Format::count()}},
        .tables = {variablesTable(columns, workspace.progress())},
        .notes = {"Each variable uses all its rows. SD has the divisor n − 1. Text has no "
                  "mean, SD or range."}};
    explainEmptyMoments(report, columns);
    if (const std::optional<Column> by = inputs[by_]) {
      report.tables.push_back(groupsTable(columns, *by));
      explainEmptyMoments(report, columns);
    }
    if (inputs.has(frequencies_)) {
      ReportTable table{.name = "frequencies",
                        .title = "Frequencies",
                        .columns = {{"name", "Name"},
                                    {"value", "Value"},
                                    {"count", "Count", Format::count()},
                                    {"percent", "% of present", Format::fixed(1)}}};
      for (const Column& column : inputs[frequencies_]) addFrequencies(table, column);
      report.tables.push_back(std::move(table));
    }
    std::vector<Column> numeric = columns;
    std::erase_if(numeric, [](const Column& column) {
      return column.type() != ColumnType::Numeric || presentCount(column) == 0;
    });
    if (numeric.empty()) return report;
    if (inputs[histograms_]) report.figures.push_back(histogramsFigure(numeric));
    if (inputs[correlations_]) addCorrelations(report, numeric, workspace.progress());
    return report;
  }

 private:
  DataOption data_{options_};
  ColumnsOption variables_{options_,
                           {"variables", "Variables", "Leave empty for all of them."},
                           data_,
                           {.accepts = Accepts::Anything}};
  OptionalColumnOption by_{options_,
                           {"by", "By group", "Adds a summary within each group."},
                           data_,
                           {.accepts = Accepts::Anything}};
  ColumnsOption frequencies_{options_,
                             {"frequencies", "Frequency tables", "Counts each value of these."},
                             data_,
                             {.accepts = Accepts::Anything}};
  FlagOption histograms_{options_, {"histograms", "Histograms", "One per numeric variable."}, true};
  FlagOption correlations_{
      options_, {"correlations", "Correlation matrix", "Of the numeric variables."}, false};
};

}  // namespace

std::unique_ptr<const Analysis> makeDescribe() { return std::make_unique<Describe>(); }

}  // namespace kinscope
