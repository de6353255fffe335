#include "core/analyses/general/regression_models.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/model_summaries.h"
#include "core/data/people.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

// The treatments are the endogenous regressors, or else the first regressor. A set of several
// dummies is none.
void markTreatments(ModelSummary& model, const RegressionProblem& problem) {
  const std::vector<Term>& terms =
      problem.endogenous.empty() ? problem.controls : problem.endogenous;
  const std::size_t count =
      std::min(terms.size(), std::max<std::size_t>(problem.endogenous.size(), 1));
  for (std::size_t k = 0; k < count; ++k) {
    const auto isOwn = [&](const ModelSummary::Coefficient& one) {
      return isOfTerm(one.term.key(), terms[k].column.name());
    };
    if (std::ranges::count_if(model.coefficients, isOwn) == 1) {
      std::ranges::find_if(model.coefficients, isOwn)->role = treatmentRole(k);
    }
  }
}

std::vector<Value> detailsOf(const RegressionProblem& problem, const RegressionResult& result) {
  const Numbers& outcome = problem.outcome.numbers();
  std::vector<Value> details = {{"outcome_mean",
                                 "Mean of the outcome",
                                 summarize(outcome, problem.sample.weights()).mean,
                                 {},
                                 basisOfMean(problem.sample.sampling(), outcome)}};
  if (!result.iv) {
    details.push_back({"adjusted_r_squared", "Adjusted R²", result.adjustedRSquared,
                       Format::fixed(3), Basis::wholeSample()});
  } else if (const std::optional<TestResult>& test = result.iv->overidentifying) {
    details.push_back({"overidentification", "Overidentification χ²", test->statistic,
                       Format::fixed(2), Basis::wholeSample()});
    details.push_back({"overidentification_p", "Overidentification p", test->p, Format::pValue(),
                       Basis::wholeSample()});
  }
  return details;
}

}  // namespace

void addRegressionModels(Report& report, const RegressionProblem& problem,
                         const RegressionResult& result) {
  ModelSummary main{.title = result.iv ? "2SLS" : "OLS",
                    .outcome = problem.outcome.title(),
                    .coefficients = summaryOf(result.estimates.coefficients()),
                    .statistics = report.values,
                    .errors = problem.sample.errorWords(),
                    .basis = Basis::wholeSample(),
                    .details = detailsOf(problem, result)};
  std::erase_if(main.statistics, [](const Value& value) { return value.title.empty(); });
  markTreatments(main, problem);
  report.models = {main};
  if (!result.iv) return;
  const auto addStage = [&](std::string key, std::string title,
                            const std::vector<Coefficient>& terms) {
    report.models.push_back({.title = std::move(title),
                             .outcome = main.outcome,
                             .coefficients = summaryOf(terms),
                             .statistics = {*main.find("n")},
                             .errors = main.errors,
                             .basis = main.basis,
                             .key = std::move(key),
                             .onRequest = true});
  };
  addStage("ols-comparison", "OLS, for comparison", result.iv->ols);
  markTreatments(report.models.back(), problem);
  const std::vector<FirstStage>& stages = result.iv->firstStages;
  for (std::size_t k = 0; k < stages.size(); ++k) {
    addStage(k == 0 ? "first-stage" : fmt::format("first-stage-{}", k + 1),
             stages.size() == 1 ? "First stage" : fmt::format("First stage {}", k + 1),
             stages[k].instruments);
    report.models.back().outcome = stages[k].regressor.title;
    report.models.back().basis = weakest(main.basis, stages[k].regressor.basis);
  }
  addStage("reduced-form", "Reduced form", result.iv->reducedForm);
}

}  // namespace kinscope
