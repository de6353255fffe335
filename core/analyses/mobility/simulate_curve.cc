#include <fmt/core.h>

#include <numeric>

#include "core/analyses/mobility/mobility.h"
#include "core/base/text.h"
#include "core/mobility/curve_monte_carlo.h"
#include "core/report/declarations.h"

namespace kinscope {
namespace {

Cell estimatorCell(std::size_t estimator) {
  static const std::array<Cell, kTrialEstimators.size()> kCells = {
      Cell::keyed("one-sample", "One sample"), Cell::keyed("gmm", "Two samples, GMM"),
      Cell::keyed("two-stage", "Two samples, two-stage")};
  return kCells[estimator];
}

Cell trialTermCell(std::size_t term) {
  return term == 0 ? Cell::keyed("g1", "g₁") : Cell::keyed("g2", "g₂");
}

struct SizeResult {
  int rows;
  int secondRows;
  CurveAccuracies accuracies;
};

ReportTable accuracyTable(const std::vector<SizeResult>& results, bool matched) {
  ReportTable table{.name = "accuracy",
                    .title = "Accuracy, beside the paper’s Table 1",
                    .columns = {{"estimator", "Estimator"},
                                {"term", "Term"},
                                {"n", results.size() > 1 ? "n" : "", Format::fixed(0)},
                                {"mad", "MAD", Format::fixed(3)},
                                {"published_mad", "Published MAD", Format::fixed(3)},
                                {"mse", "MSE", Format::fixed(3)},
                                {"published_mse", "Published MSE", Format::fixed(3)},
                                {"coverage", "Coverage", Format::fixed(3)}},
                    .notes = {"Coverage is that of the 95% interval. The paper has nine sample "
                              "sizes, the same in both samples, and no two-stage estimator."}};
  if (matched) table.columns.push_back({"matched_coverage", "Matched errors", Format::fixed(3)});
  for (std::size_t e = 0; e < kTrialEstimators.size(); ++e) {
    for (std::size_t term = 0; term < 2; ++term) {
      for (const SizeResult& result : results) {
        const CurveAccuracy& found = result.accuracies[e][term];
        PublishedAccuracy paper{kMissing, kMissing};
        if (result.secondRows == result.rows || kTrialEstimators[e] == TrialEstimator::OneSample) {
          paper = publishedAccuracy(result.rows, kTrialEstimators[e], term).value_or(paper);
        }
        std::vector<Cell> row = {estimatorCell(e), trialTermCell(term), result.rows,
                                 found.mad,        paper.mad,           found.mse,
                                 paper.mse,        found.coverage};
        if (matched) row.emplace_back(found.matchedCoverage);
        table.add(std::move(row));
      }
    }
  }
  return table;
}

Figure recoveryFigure(const SizeResult& result) {
  Figure figure{
      .name = "recovery",
      .title = "Estimates against the truth",
      .caption = fmt::format(
          "The mean and the middle 95% of the estimates at n = {}{}, "
          "after the paper’s Figure 1.",
          withCommas(result.rows),
          result.secondRows == result.rows ? "" : " and " + withCommas(result.secondRows)),
      .columns = 3,
      .aspect = 0.66};
  const std::vector<double> grid = experimentGrid();
  for (std::size_t term = 0; term < 2; ++term) {
    std::vector<double> truth = grid;
    for (double& value : truth) value = experimentTruth(term, value);
    for (std::size_t e = 0; e < kTrialEstimators.size(); ++e) {
      const CurveAccuracy& found = result.accuracies[e][term];
      figure.panels.push_back(
          {term == 0 ? estimatorCell(e).label() : "",
           {term == 1 ? "u" : "", -2, 2},
           {e == 0 ? trialTermCell(term).label() + "(u)" : "", -1.5, term == 0 ? 4.5 : 7},
           {Band{"Estimates", grid, found.low, found.high}, Line{"Estimates", grid, found.mean},
            Line{"Truth", grid, truth, Color::Ink, Stroke::Dotted, true}}});
    }
  }
  return figure;
}

Figure convergenceFigure(const std::vector<SizeResult>& results) {
  Figure figure{.name = "convergence",
                .title = "Accuracy by sample size",
                .caption = "Lines are this simulation, and rings the paper’s Table 1.",
                .columns = 2,
                .aspect = 0.5};
  for (std::size_t term = 0; term < 2; ++term) {
    Panel panel{trialTermCell(term).label(),
                {"Rows in each sample"},
                {.title = "Mean absolute deviation", .min = 0}};
    for (std::size_t e = 0; e < kTrialEstimators.size(); ++e) {
      Line line{.label = estimatorCell(e).label(), .color = seriesColor(e)};
      Points published{
          .label = line.label + ", published", .color = seriesColor(e), .marker = Marker::Ring};
      for (const SizeResult& result : results) {
        line.x.push_back(result.rows);
        line.y.push_back(result.accuracies[e][term].mad);
        const auto paper = publishedAccuracy(result.rows, kTrialEstimators[e], term);
        if (!paper) continue;
        published.x.push_back(result.rows);
        published.y.push_back(paper->mad);
      }
      panel.layers.emplace_back(std::move(line));
      panel.layers.emplace_back(std::move(published));
    }
    figure.panels.push_back(std::move(panel));
  }
  return figure;
}

class SimulateCurve final : public Analysis {
 public:
  SimulateCurve()
      : Analysis({.kind = "simulate-curve",
                  .question = "How well can a curve be recovered?",
                  .method = "Monte Carlo of local IV and GMM",
                  .topic = Topic::Mobility,
                  .citation = kCurveCitation,
                  .takes = Takes::nothing(),
                  .names = {"Monte Carlo of the mobility curve"},
                  .hasEstimates = false}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    CurveExperiment experiment{0, inputs[replications_], inputs[tau_], inputs[seed_],
                               inputs[matched_]};
    if (const std::optional<double> second = inputs[secondRows_]; second && !inputs[allSizes_]) {
      experiment.secondRows = static_cast<int>(*second);
    }
    const std::vector<int> sizes =
        inputs[allSizes_] ? publishedSizes() : std::vector{inputs[rows_]};
    workspace.progress().begin("Simulating",
                               std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) *
                                   static_cast<std::size_t>(experiment.replications));
    std::vector<SizeResult> results;
    std::size_t drawn = 0, gaps = 0;
    for (const int rows : sizes) {
      experiment.rows = rows;
      if (rows == 3000) drawn = results.size();
      results.push_back({rows, experiment.secondRows.value_or(rows),
                         runCurveExperiment(experiment, workspace.progress())});
      for (const auto& estimator : results.back().accuracies) gaps += estimator[0].gaps;
    }

    Report report{.values = {{"replications", "", static_cast<double>(experiment.replications)},
                             {"noise_sd", "", experimentNoise()}},
                  .figures = {recoveryFigure(results[drawn])},
                  .tables = {accuracyTable(results, experiment.matchedErrors)},
                  .simulated = true};
    if (experiment.secondRows) {
      report.values.push_back({"n_regressors", "Rows in the second sample",
                               static_cast<double>(*experiment.secondRows), Format::count()});
    }
    if (results.size() > 1) report.figures.push_back(convergenceFigure(results));
    if (gaps > 0) {
      report.warnings.push_back(
          fmt::format("{} too thin for an estimate, and are left out of the averages.",
                      counted(gaps, "window was", "windows were")));
    }
    report.notes.push_back(fmt::format(
        "{} replications with the seed {}, at 25 points from −2 to 2, with the Epanechnikov kernel "
        "and the rule-of-thumb bandwidth. U is clipped to that range, τ = {}, and the noise has "
        "the signal’s standard deviation, {:.3f}.",
        withCommas(experiment.replications), experiment.seed, experiment.tau, experimentNoise()));
    declareImpersonal(report);
    return report;
  }

 private:
  FlagOption allSizes_{
      options_, {"all_sizes", "All nine sizes", "The whole of Table 1, from 500 to 4,000."}, false};
  IntegerOption rows_{options_,
                      {"n", "Rows", "In the sample with the outcome. The paper has 3,000.", "",
                       [this](const Inputs& inputs) { return !inputs[allSizes_]; }},
                      {.fallback = 3000, .min = 100, .max = 1e6}};
  OptionalNumberOption secondRows_{
      options_,
      {"n_regressors", "Rows in the second sample", "Empty: as many as in the first.", "",
       [this](const Inputs& inputs) { return !inputs[allSizes_]; }},
      {.min = 100, .max = 1e6},
      true};
  IntegerOption replications_{options_,
                              {"replications", "Replications", "The paper has 500."},
                              {.fallback = 500, .min = 2, .max = 50000}};
  NumberOption tau_{options_,
                    {"tau", "Endogeneity τ", "How much of the error is in the regressor."},
                    {.fallback = 0.2, .min = 0, .max = 10}};
  FlagOption matched_{
      options_,
      {"matched_errors", "Try matched errors", "Adds the coverage of the paper’s errors."},
      false};
  SeedOption seed_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeSimulateCurve() { return std::make_unique<SimulateCurve>(); }

}  // namespace kinscope
