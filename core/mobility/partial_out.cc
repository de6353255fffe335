#include "core/mobility/partial_out.h"

#include "core/base/error.h"
#include "core/base/text.h"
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

Numbers centered(const Numbers& values, const Numbers& weights) {
  const double mean = summarize(values, weights).mean;
  std::vector<double> deviations(values.begin(), values.end());
  for (double& value : deviations) value -= mean;
  return deviations;
}

}  // namespace kinscope
