#include "core/mobility/partial_out.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/mobility/local_moments.h"
#include "core/stats/linear_model.h"
#include "core/stats/summary.h"

namespace kinscope {

Numbers partialOut(const Column& variable, const std::vector<Term>& covariates,
                   const Numbers& weights, Progress& progress) {
  if (covariates.empty()) return variable.numbers();
  Design design(variable.size());
  Positions right = {design.addConstant()};
  right = right + design.add(covariates);
  const Index left = design.add(variable);
  const LinearModel model(std::move(design), {.weights = weights}, progress);
  if (model.independent(right + Positions{left}).back() != left) {
    throw Error("Nothing is left of {} once it is adjusted. Adjust it for fewer variables.",
                inQuotes(variable.name()));
  }
  const Fit fit = model.ols(model.variable(left), model.variables(model.independent(right)));
  std::vector<double> adjusted(variable.size(), summarize(variable.numbers(), weights).mean);
  for (Index j = 0; j < fit.residual.size(); ++j) {
    const std::vector<double> column = model.design().values(j);
    for (std::size_t i = 0; i < column.size(); ++i) adjusted[i] += fit.residual[j] * column[i];
  }
  return adjusted;
}

CurveData withoutCovariates(CurveData data) {
  if (data.covariates.empty()) return data;
  const SortedSample sample(data);
  Neighbourhood everywhere{.dimensions = std::ssize(data.by)};
  for (std::size_t d = 0; d < data.by.size(); ++d) {
    const Summary by = summarize(data.by[d]);
    everywhere.center[d] = by.mean;
    everywhere.bandwidth[d] = everywhere.unit[d] = 10 * (by.max - by.min);
  }
  const Window window(sample, nullptr, everywhere);
  const LocalMoments moments(window, true);
  Index variable = sample.instruments;
  const auto adjust = [&](Numbers& values) {
    const Vector effects = moments.covariateEffects(variable++);
    std::vector<double> adjusted(values.begin(), values.end());
    for (Index j = 0; j < effects.size(); ++j) {
      const Numbers covariate = centered(data.covariates[j], data.sampling.weights);
      for (std::size_t i = 0; i < adjusted.size(); ++i) adjusted[i] -= effects[j] * covariate[i];
    }
    values = std::move(adjusted);
  };
  for (Numbers& values : data.regressors) adjust(values);
  if (!data.outcome.empty()) adjust(data.outcome);
  data.covariates.clear();
  return data;
}

Numbers centered(const Numbers& values, const Numbers& weights) {
  const double mean = summarize(values, weights).mean;
  std::vector<double> deviations(values.begin(), values.end());
  for (double& value : deviations) value -= mean;
  return deviations;
}

}  // namespace kinscope
