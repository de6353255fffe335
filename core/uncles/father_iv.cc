#include "core/uncles/father_iv.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

// The traits must all have stayed in the model: dropping one would change what the others mean.
void requireEveryTrait(const RegressionProblem& problem, const RegressionResult& result) {
  for (const auto* traits : {&problem.endogenous, &problem.instruments}) {
    for (const Term& trait : *traits) {
      const std::string& name = trait.column.name();
      if (std::none_of(result.collinear.begin(), result.collinear.end(),
                       [&](const TermName& term) { return term.key == name; })) {
        continue;
      }
      throw Error(
          "{} is constant, or collinear with the controls or another trait. Give each role its own "
          "column.",
          inQuotes(name));
    }
  }
}

Reliability reliabilityOf(const Estimate& ols, const Estimate& iv, double covariance, double level,
                          double degrees) {
  const double ratio = ols.value / iv.value;
  if (!std::isfinite(ratio)) return {};
  const double apart = std::pow(ols.se, 2) + std::pow(ratio * iv.se, 2);
  const double joint = std::max(apart - 2 * ratio * covariance, 0.0);
  return {estimateWith(ratio, std::sqrt(joint) / std::abs(iv.value), level, degrees),
          std::sqrt(apart) / std::abs(iv.value)};
}

}  // namespace

FatherIvResult fitFatherIv(const RegressionProblem& problem, Progress& progress) {
  FatherIvResult result{.regression = regress(problem, progress)};
  requireEveryTrait(problem, result.regression);
  const IvDiagnostics& diagnostics = result.regression.iv.value();
  for (std::size_t trait = 0; trait < problem.endogenous.size(); ++trait) {
    result.ols.push_back(diagnostics.ols[trait].estimate);
    result.iv.push_back(result.regression.estimates.quantities[trait].estimate);
    result.reliability.push_back(reliabilityOf(result.ols.back(), result.iv.back(),
                                               diagnostics.covariancesWithOls[trait], problem.level,
                                               result.regression.degreesOfFreedom));
  }
  return result;
}

std::vector<Estimate> fitFatherOls(const RegressionProblem& problem, Progress& progress) {
  RegressionProblem plain = problem;
  plain.controls.insert(plain.controls.end(), plain.endogenous.begin(), plain.endogenous.end());
  plain.endogenous = plain.instruments = {};
  const RegressionResult result = regress(plain, progress);
  requireEveryTrait(problem, result);
  // The constant comes last, after the traits.
  const std::size_t first = result.estimates.quantities.size() - 1 - problem.endogenous.size();
  std::vector<Estimate> slopes;
  for (std::size_t trait = 0; trait < problem.endogenous.size(); ++trait) {
    slopes.push_back(result.estimates.quantities[first + trait].estimate);
  }
  return slopes;
}

Estimate correctedByRatio(const Estimate& ols, KnownRatio reliability, double level) {
  const double value = ols.value / reliability.value;
  return estimateWith(value, std::hypot(ols.se, value * reliability.se) / reliability.value, level);
}

}  // namespace kinscope
