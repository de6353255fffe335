#include "core/stats/regression.h"

#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/general/general.h"
#include "core/analyses/general/iv_report.h"
#include "core/analyses/general/panel_simulator.h"
#include "core/analyses/general/regression_models.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/model_summaries.h"
#include "core/analyses/model_warnings.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/survey.h"
#include "core/report/declarations.h"
#include "core/stats/support.h"

namespace kinscope {
namespace {

constexpr const char* kModelSection = "Fixed effects, constant and tests";

void addCoefficientFigure(Report& report, const RegressionProblem& problem,
                          const RegressionResult& result) {
  constexpr std::size_t kMostLines = 20;
  std::vector<Coefficient> slopes = result.estimates.coefficients();
  if (slopes.size() > 1 && problem.constant) slopes.pop_back();
  std::string caption =
      fmt::format("Estimates with {} intervals, each per unit of its own variable.",
                  percentText(problem.level));
  if (slopes.size() > kMostLines) {
    caption += fmt::format(" The first {} of {} are shown.", kMostLines, slopes.size());
    slopes.resize(kMostLines);
  }
  std::vector<CoefficientSeries> series = {{result.iv ? "2SLS" : "", slopes}};
  if (result.iv) series.push_back({"OLS", result.iv->ols});
  report.figures.push_back({.name = "coefficients",
                            .title = "Coefficients",
                            .caption = caption,
                            .panels = {coefficientPanel(
                                series, "Coefficient; the outcome is " + problem.outcome.title())},
                            .aspect = 0.22 + 0.035 * static_cast<double>(slopes.size())});
}

std::string errorsNote(const Sample& sample, double degrees) {
  const Sampling& sampling = sample.sampling();
  std::string factor = sampling.clusters ? "G/(G−1) × (N−1)/(N−K)" : "N/(N−K)";
  if (sampling.secondClusters) factor += " for each of the three parts";
  return fmt::format(
      "Standard errors are {}{}. Tests and intervals use t with {} degrees of freedom.",
      sample.errorWords(),
      sampling.isSurvey() || sampling.bootstrap ? "" : ", with the small-sample factor " + factor,
      formatNumber(degrees, Format::count()));
}

void addRegressionRemarks(Report& report, const RegressionProblem& problem,
                          const RegressionResult& result) {
  const Sampling& sampling = problem.sample.sampling();
  addCollinearWarning(report, result.collinear,
                      problem.absorbed.empty()
                          ? "the variables before them"
                          : "the variables before them or with the fixed effects");
  if (result.perfectFit) {
    report.warnings.emplace_back(
        "The regressors explain the outcome exactly, so the errors and tests are rounding noise.");
  }
  addFewClustersWarning(report, sampling);
  addThinWarning(report, result.thin, sampling);
  for (Index j = 0; j < result.estimates.size(); ++j) {
    if (!sampling.secondClusters || !(result.estimates.covariance(j, j) < 0)) continue;
    report.warnings.push_back(fmt::format(
        "The error of {} is empty: its two-way variance is negative. Cluster in one way.",
        inQuotes(result.estimates.quantities[j].name.key)));
  }
  report.notes.push_back(errorsNote(problem.sample, result.degreesOfFreedom));
  if (!problem.constant)
    report.notes.emplace_back("There is no constant, so R² is about zero, not about the mean.");
  if (!problem.absorbed.empty()) {
    report.notes.push_back(fmt::format(
        "The fixed effects add {} to K; any that are nested in the clusters add none. R² is within "
        "the effects, and the constant is their mean.",
        withCommas(result.absorbedParameters)));
    report.mention("add " + withCommas(result.absorbedParameters));
  }
}

std::string whyEmpty(const JointTest& joint, const Sampling& sampling) {
  if (joint.lack == JointTest::Lack::LoneUnit) {
    std::vector<std::string> names;
    for (const TermName& term : joint.lone) names.push_back(inQuotes(term.key));
    return fmt::format("{} {} on a single {}, whose variance cannot be estimated",
                       listed(names, "and", 5), names.size() == 1 ? "rests" : "each rest",
                       sampling.clusters ? "cluster" : "row");
  }
  if (joint.lack == JointTest::Lack::TooFewUnits) {
    return fmt::format("it tests {:.0f} coefficients, and the {} leave {:.0f} degrees of freedom",
                       joint.test.numerator,
                       sampling.replicates ? "replicates" : unitsNoun(sampling),
                       joint.test.denominator);
  }
  if (sampling.secondClusters) return "the two-way covariance is not positive definite";
  return fmt::format(
      "some combination of the coefficients has no estimated variance, as when a category has a "
      "single {} or is fitted exactly",
      sampling.clusters ? "cluster" : "row");
}

// A doubt about the test of all slopes, which nobody asked for, is only a footnote.
void addJointTest(Report& report, ReportTable& tests, const TermName& name, const JointTest& joint,
                  const Sampling& sampling, std::vector<std::string>& doubts) {
  addTest(tests, name.key, "F: " + name.title, joint.test);
  if (joint.lack != JointTest::Lack::None) {
    report.warnings.push_back(
        fmt::format("The F test that {} is empty: {}.", name.title, whyEmpty(joint, sampling)));
  } else if (joint.expectedSize > kLargestSoundSize) {
    doubts.push_back(
        fmt::format("The F test that {} cannot be trusted: too few {} carry so many coefficients, "
                    "so it rejects too often.",
                    name.title, unitsNoun(sampling)));
  }
}

Basis basisOfTested(const RegressionProblem& problem, const RegressionResult& result) {
  Basis basis;
  for (const Term& term : problem.tested) {
    for (const Quantity& quantity : result.estimates.quantities) {
      if (isOfTerm(quantity.name.key, term.column.name())) basis = weakest(basis, quantity.basis());
    }
  }
  return basis;
}

void addRegressionTests(Report& report, const RegressionProblem& problem,
                        const RegressionResult& result) {
  const Sampling& sampling = problem.sample.sampling();
  ReportTable tests = testTable("tests", "Tests");
  if (result.testedZero) {
    std::vector<std::string> names;
    for (const Term& term : problem.tested) names.push_back(term.column.title());
    const std::string title = listed(names, "and", 4) + (names.size() == 1 ? " has" : " have");
    addJointTest(report, tests, {"joint", title + " no effect"}, *result.testedZero, sampling,
                 report.warnings);
    for (Cell& cell : tests.rows.back()) {
      if (!cell.isText()) cell = cell.restingOn(basisOfTested(problem, result));
    }
  }
  if (result.slopesZero) {
    addJointTest(report, tests, {"slopes-zero", "all slopes are zero"}, *result.slopesZero,
                 sampling, tests.notes);
  }
  if (result.iv) addIvDiagnostics(report, tests, *result.iv, problem);
  if (!tests.rows.empty()) report.tables.push_back(std::move(tests));
}

// A bootstrap of rows would break up families and other small groups, and overstate the errors.
std::optional<Column> smallGroupsToDraw(const Table& table, const Needs& needs) {
  constexpr std::size_t kSmallGroup = 20;
  const bool ofRows =
      !needs.clusters && !(table.survey && table.survey->clusters && !needs.weights);
  if (!table.bootstrap || !ofRows) return std::nullopt;
  for (const Column& effect : needs.effects) {
    if (groupsOf(effect).count * kSmallGroup > effect.size()) return effect;
  }
  return std::nullopt;
}

class Regression final : public Analysis {
 public:
  Regression()
      : Analysis({.kind = "regression",
                  .question = "How does one variable depend on others?",
                  .method = "OLS and two-stage least squares",
                  .topic = Topic::Data,
                  .names = {"{outcome} on {endogenous}, instrumented by {instruments}",
                            "{outcome} on {endogenous}", "{outcome} on {controls}",
                            "Mean of {outcome}"}}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const Sample sample = sampleOf(inputs);
    RegressionProblem problem{.sample = sample,
                              .outcome = sample[inputs[outcome_]],
                              .controls = sample[inputs[controls_]],
                              .endogenous = sample[inputs[endogenous_]],
                              .instruments = sample[inputs[instruments_]],
                              .tested = sample[inputs[tested_]],
                              .constant = inputs[constant_],
                              .level = inputs[level_]};
    for (const Column& effect : inputs[absorb_]) problem.absorbed.push_back(sample[effect]);
    const RegressionResult result = regress(problem, workspace.progress());
    const Sampling& sampling = sample.sampling();
    const std::vector<Coefficient> coefficients = result.estimates.coefficients();

    Report report;
    addSample(report, sample);
    report.basis = basisOfRegression(problem, result);
    report.values = {{"n", "Observations", sampling.people(), Format::count()},
                     {"r_squared", result.iv ? "" : "R²", result.rSquared, Format::fixed(3)},
                     {"adjusted_r_squared", "", result.adjustedRSquared},
                     {"root_mse", "Root MSE", result.rootMse},
                     {"df", "", result.degreesOfFreedom, Format::count()}};
    if (sampling.clusters) {
      report.values.push_back(
          {"clusters", "Clusters", static_cast<double>(sampling.units()), Format::count()});
    }
    const std::string method = result.iv ? "2SLS" : "OLS";
    report.tables = {coefficientTable("coefficients", method + " of " + problem.outcome.title(),
                                      coefficients, problem.level)};
    addCoefficientFigure(report, problem, result);
    addPanelTruth(report, inputs[data_], problem);
    addRegressionRemarks(report, problem, result);
    addRegressionTests(report, problem, result);
    addEstimates(report, result.estimates);
    declareValues(report);
    addRegressionModels(report, problem, result);
    return report;
  }

 private:
  Sample sampleOf(const Inputs& inputs) const {
    const Table& table = inputs[data_];
    Needs needs = inputs[errors_].needs(inputs[weights_]);
    needs.secondClusters = inputs[secondCluster_];
    if (needs.secondClusters && !needs.clusters) {
      throw Incomplete("Still needed: Clusters (cluster), since there are second clusters.");
    }
    needs.add(inputs[outcome_]).add(inputs[controls_]).add(inputs[endogenous_]);
    needs.add(inputs[instruments_]);
    needs.effects = inputs[absorb_];
    needs.takesCounts = true;
    if (std::optional<Column> groups = smallGroupsToDraw(table, needs)) {
      needs.clusters = std::move(groups);
      if (table.survey && !table.survey->frequency && !needs.weights)
        needs.weights = table.survey->weights;
    }
    return {table, needs};
  }

  DataOption data_{options_};
  ColumnOption outcome_{options_, {"outcome", "Outcome", "The variable to explain."}, data_};
  TermsOption controls_{
      options_, {"controls", "Regressors", "Taken as exogenous. Text gives dummies."}, data_};
  TermsOption endogenous_{
      options_,
      {"endogenous", "Endogenous regressors", "Leave empty for OLS."},
      data_,
      {.needed = [this](const Inputs& inputs) { return inputs.has(instruments_); }}};
  TermsOption instruments_{options_,
                           {"instruments", "Instruments", "At least one per endogenous regressor."},
                           data_,
                           {.needed = whenGiven(endogenous_)}};
  ColumnsOption absorb_{
      options_,
      {"absorb", "Fixed effects", "Groups that each get their own constant.", kModelSection},
      data_,
      {.accepts = Accepts::Anything}};
  FlagOption constant_{
      options_,
      {"constant", "Constant", "Without it the line passes through zero.", kModelSection},
      true};
  TermsOption tested_{
      options_,
      {"test", "Joint test", "That these regressors have no effect.", kModelSection},
      data_};
  WeightsOption weights_{options_, data_};
  ErrorOptions errors_{options_, data_};
  OptionalColumnOption secondCluster_{options_,
                                      {"second_cluster", "Second clusters",
                                       "Groups that cut across the clusters.", kInferenceSection,
                                       [this](const Inputs& inputs) {
                                         return inputs.has(errors_.cluster) ||
                                                inputs.has(secondCluster_);
                                       }},
                                      data_,
                                      {.accepts = Accepts::Anything}};
  LevelOption level_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeRegression() { return std::make_unique<Regression>(); }

}  // namespace kinscope
