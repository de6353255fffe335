#pragma once

#include <string>
#include <vector>

#include "core/data/sample.h"
#include "core/report/report.h"
#include "core/stats/inference.h"

// Estimates as tables and figures, alike in every analysis.
namespace kinscope {

// A whole report: the table "estimates", its figure, and what addSample() and addEstimates() add.
Report present(const Estimates& estimates);
Report present(const Estimates& estimates, const Sample& sample);

// Notes the sample's rows, weights and design, and warns of what is doubtful in them. With several
// samples, `dataName` says which this is.
void addSample(Report& report, const Sample& sample, const std::string& dataName = {});
// Hands the estimates on to comparisons and combinations, and remarks on any resampling.
void addEstimates(Report& report, const Estimates& estimates);
// Repeats the warnings of an earlier analysis whose results this one shows.
void inheritRemarks(Report& report, const Report& earlier);

// Every estimate that a report has a value for.
struct ListedEstimate {
  std::string run;
  Coefficient coefficient;
};
std::vector<ListedEstimate> listedEstimates(const Report& report);

// estimate, se, t, p, low, high; and the cells that go under them.
std::vector<ReportColumn> estimateColumns(double level);
std::vector<Cell> estimateCells(const Estimate& estimate);
// The same without the test of zero, for tables where it says nothing.
std::vector<ReportColumn> intervalColumns(double level);
std::vector<Cell> intervalCells(const Estimate& estimate);

template <typename T>
std::vector<T> joined(std::vector<T> left, const std::vector<T>& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

Cell termCell(const TermName& term);

// The column "term", then estimateColumns().
ReportTable coefficientTable(std::string name, std::string title,
                             const std::vector<Coefficient>& coefficients, double level);

// The table "first_stage". Each of the stages has a `regressor` and its `instruments`.
template <typename Stage>
ReportTable firstStageTable(std::string title, const std::vector<Stage>& stages, double level) {
  ReportTable table{.name = "first_stage",
                    .title = std::move(title),
                    .columns = joined({{"regressor", "Regressor"}, {"term", "Instrument"}},
                                      estimateColumns(level))};
  for (const Stage& stage : stages) {
    for (const Coefficient& one : stage.instruments) {
      table.add(
          joined({termCell(stage.regressor), termCell(one.term)}, estimateCells(one.estimate)),
          one.term.basis);
    }
  }
  return table;
}

std::vector<ModelSummary::Coefficient> summaryOf(const std::vector<Coefficient>& coefficients);

// The basis of the coefficient that has the most people behind it.
Basis strongestOf(const std::vector<Coefficient>& coefficients);

// Estimates with their intervals, one term per line and the series side by side within it.
struct CoefficientSeries {
  std::string label;
  std::vector<Coefficient> coefficients;
};
Panel coefficientPanel(const std::vector<CoefficientSeries>& series, std::string axisTitle);

// A table of tests (test, statistic, df1, df2, p), and a row of it.
ReportTable testTable(std::string name, std::string title);
void addTest(ReportTable& table, const std::string& key, const std::string& title,
             const TestResult& test);

// "[0.12, 0.48]", "(−∞, −2.1] and [0.3, ∞)", "the whole line" or "empty".
std::string setText(const ConfidenceSet& set);

}  // namespace kinscope
