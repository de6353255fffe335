#include <algorithm>

#include "core/analyses/general/describe_report.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/describe/bases.h"

namespace kinscope {
namespace {

constexpr std::size_t kMostHistograms = 12;
constexpr std::size_t kMostCorrelated = 40;

}  // namespace

Figure histogramsFigure(const Described& numeric) {
  const std::vector<Column>& columns = numeric.columns;
  const bool weighted = !numeric.weighing.weights.empty() && !numeric.weighing.counts;
  Figure figure{.name = "histograms", .title = "Distributions"};
  for (const Column& column : columns) {
    if (figure.panels.size() == kMostHistograms) {
      figure.caption = fmt::format(
          "The first {} numeric variables. Choose variables to see others.", kMostHistograms);
      break;
    }
    const Histogram bins =
        weightedHistogram(column.numbers(), numeric.weighing, columns.size() > 2 ? 20 : 40);
    Bases bases = basesOfBins(numeric.people, column.numbers(), bins);
    // A value that dominates the total also sets the width of the bins.
    const double dominance = basisOfMean(numeric.people, column.numbers()).dominance;
    for (std::size_t b = 0; b < bases.size(); ++b) {
      // Rounding can put a value on an edge into the next bin, so the bar's own count has its say.
      if (numeric.weighing.weights.empty()) {
        bases[b].people = numeric.people.persons.empty()
                              ? bins.counts[b]
                              : std::min(bases[b].people, bins.counts[b]);
      }
      bases[b].dominance = dominance;
    }
    figure.panels.push_back(
        {.x = {.title = column.title()},
         .y = {.title = weighted ? "Sum of weights" : "Rows", .min = 0, .wholeNumbers = !weighted},
         .layers = {Bars{.label = weighted ? "Sum of weights" : "Rows",
                         .position = bins.centers,
                         .length = bins.counts,
                         .width = 0.9 * bins.width,
                         .bases = partsOfTotal(std::move(bases))}}});
  }
  const auto count = static_cast<int>(figure.panels.size());
  figure.columns = count == 4 ? 2 : std::min(count, 3);
  const int rows = (count + figure.columns - 1) / figure.columns;
  figure.aspect = count == 1 ? 0.5 : 0.72 * rows / figure.columns;
  return figure;
}

void addCorrelations(Report& report, const Described& numeric, Progress& progress) {
  const std::vector<Column>& columns = numeric.columns;
  const std::size_t count = columns.size();
  if (count > kMostCorrelated) {
    throw Error("The limit for a correlation matrix is {} variables, not {}. Choose some.",
                kMostCorrelated, count);
  }
  HeatMap map{
      .label = "Correlation", .values = std::vector<double>(count * count), .diverging = true};
  if (count <= 12) map.printDecimals = 2;
  map.bases.resize(count * count);
  Bases varying;
  for (const Column& column : columns)
    varying.push_back(Basis::of(basisOfMean(numeric.people, column.numbers()).people));
  progress.begin("Correlating", count);
  parallelFor(count, [&](std::size_t i) {
    for (std::size_t j = 0; j <= i; ++j) {
      map.values[i * count + j] = map.values[j * count + i] =
          correlation(columns[i].numbers(), columns[j].numbers(), numeric.weighing.weights);
      map.bases[i * count + j] = map.bases[j * count + i] =
          weakest(weakest(varying[i], varying[j]),
                  basisOfPair(numeric.people, columns[i].numbers(), columns[j].numbers()));
    }
    progress.advance();
  });
  ReportTable table{.name = "correlations",
                    .title = "Correlations",
                    .columns = {{"name", "Name"}},
                    .notes = {"Pearson's, each over the rows that have both values."},
                    .basis = Basis::wholeSample()};
  Axis axis;
  for (std::size_t i = 0; i < count; ++i) {
    table.columns.push_back({"r_" + columns[i].name(), columns[i].name(), Format::fixed(3)});
    table.rows.push_back({columns[i].name()});
    for (std::size_t k = i * count; k < (i + 1) * count; ++k) {
      table.rows[i].push_back(Cell(map.values[k]).restingOn(map.bases[k]));
    }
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

}  // namespace kinscope
