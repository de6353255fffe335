#include "core/stats/regression.h"

#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/general/general.h"
#include "core/analyses/general/iv_report.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/model_warnings.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

void addCoefficientFigure(Report& report, const RegressionProblem& problem,
                          const RegressionResult& result) {
  constexpr std::size_t kMostLines = 20;
  std::vector<Coefficient> slopes = result.coefficients;
  if (slopes.size() > 1) slopes.pop_back();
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

void addRegressionRemarks(Report& report, const RegressionProblem& problem,
                          const RegressionResult& result, const ErrorChoice& errors) {
  addCollinearWarning(report, result.collinear,
                      problem.absorbed.empty()
                          ? "the variables before them"
                          : "the variables before them or with the fixed effects");
  if (result.perfectFit) {
    report.warnings.emplace_back(
        "The regressors explain the outcome exactly, so the errors and tests are rounding noise.");
  }
  if (errors.cluster) addFewClustersWarning(report, result.clusters);
  if (result.slopesZero.numerator > 0 && isMissing(result.slopesZero.statistic)) {
    report.warnings.emplace_back(
        "The joint F test is empty: the covariance is singular, as it is with fewer clusters than "
        "coefficients or a dummy for a single row.");
  }
  report.notes.push_back(fmt::format(
      "Standard errors are {}, with the small-sample factor {}. Tests and intervals use t with {} "
      "degrees of freedom.",
      errors.words(), errors.cluster ? "G/(G−1) × (N−1)/(N−K)" : "N/(N−K)",
      formatNumber(result.degreesOfFreedom, Format::count())));
  if (!problem.absorbed.empty()) {
    report.notes.push_back(fmt::format(
        "The fixed effects add {} to K; any that are nested in the clusters add none. R² is within "
        "the effects, and the constant is their mean.",
        withCommas(result.absorbedParameters)));
  }
}

class Regression final : public Analysis {
 public:
  Regression()
      : Analysis({.kind = "regression",
                  .question = "How does one variable depend on others?",
                  .method = "OLS and two-stage least squares",
                  .topic = Topic::Data}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const ErrorChoice errors = inputs[errors_];
    Needs needs{.weights = inputs[weights_]};
    needs.add(inputs[outcome_]).add(inputs[controls_]).add(inputs[endogenous_]);
    needs.add(inputs[instruments_]).add(inputs[absorb_]).add(errors.cluster);
    const Sample sample(inputs[data_], needs);

    RegressionProblem problem{.outcome = sample[inputs[outcome_]],
                              .controls = sample[inputs[controls_]],
                              .endogenous = sample[inputs[endogenous_]],
                              .instruments = sample[inputs[instruments_]],
                              .weights = sample.weights(),
                              .errors = errors.kind,
                              .level = inputs[level_]};
    for (const Column& effect : inputs[absorb_]) problem.absorbed.push_back(sample[effect]);
    if (errors.cluster) problem.clusters = sample[*errors.cluster];
    const RegressionResult result = regress(problem, workspace.progress());

    Report report{.notes = {sample.summary()}};
    if (needs.weights)
      report.notes.push_back("Weighted by " + inQuotes(needs.weights->name()) + ".");
    report.values = {{"n", "Observations", static_cast<double>(sample.size()), Format::count()},
                     {"r_squared", result.iv ? "" : "R²", result.rSquared, Format::fixed(3)},
                     {"adjusted_r_squared", "", result.adjustedRSquared},
                     {"root_mse", "Root MSE", result.rootMse},
                     {"df", "", result.degreesOfFreedom}};
    if (errors.cluster) {
      report.values.push_back(
          {"clusters", "Clusters", static_cast<double>(result.clusters), Format::count()});
    }
    const std::string method = result.iv ? "2SLS" : "OLS";
    report.tables = {coefficientTable("coefficients", method + " of " + problem.outcome.title(),
                                      result.coefficients, problem.level)};
    addCoefficientFigure(report, problem, result);
    addRegressionRemarks(report, problem, result, errors);

    ReportTable tests = testTable("tests", "Tests");
    if (result.slopesZero.numerator > 0) {
      addTest(tests, "slopes-zero", "F: all slopes are zero", result.slopesZero);
    }
    if (result.iv) addIvDiagnostics(report, tests, *result.iv, problem);
    if (!tests.rows.empty()) report.tables.push_back(std::move(tests));

    ModelSummary model{method, problem.outcome.title(), summaryOf(result.coefficients),
                       report.values, errors.words()};
    std::erase_if(model.statistics, [](const Value& value) { return value.title.empty(); });
    report.models = {std::move(model)};
    return report;
  }

 private:
  DataOption data_{options_};
  ColumnOption outcome_{options_, {"outcome", "Outcome", "The variable to explain."}, data_};
  TermsOption controls_{
      options_, {"controls", "Regressors", "Taken as exogenous. Text gives dummies."}, data_};
  TermsOption endogenous_{
      options_, {"endogenous", "Endogenous regressors", "Leave empty for OLS."}, data_};
  TermsOption instruments_{
      options_, {"instruments", "Instruments", "At least one per endogenous regressor."}, data_};
  ColumnsOption absorb_{
      options_,
      {"absorb", "Fixed effects", "Groups that each get their own constant.", "Fixed effects"},
      data_,
      {.accepts = Accepts::Anything}};
  WeightsOption weights_{options_, data_};
  ErrorOptions errors_{options_, data_};
  LevelOption level_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeRegression() { return std::make_unique<Regression>(); }

}  // namespace kinscope
