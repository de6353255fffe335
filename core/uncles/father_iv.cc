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

FatherFit slopesFrom(const RegressionProblem& problem, RegressionResult result, Index first) {
  FatherFit fit{problem, std::move(result)};
  for (Index j = first; j < first + std::ssize(problem.endogenous); ++j) {
    fit.places.push_back(j);
    fit.slopes.push_back(fit.regression.estimates.quantities[j].estimate);
  }
  return fit;
}

}  // namespace

FatherFit fitFatherIv(const RegressionProblem& problem, Progress& progress) {
  RegressionResult result = regress(problem, progress);
  requireEveryTrait(problem, result);
  return slopesFrom(problem, std::move(result), 0);
}

FatherFit fitFatherOls(const RegressionProblem& problem, Progress& progress) {
  RegressionProblem plain = problem;
  plain.controls.insert(plain.controls.end(), plain.endogenous.begin(), plain.endogenous.end());
  plain.endogenous = plain.instruments = {};
  RegressionResult result = regress(plain, progress);
  requireEveryTrait(problem, result);
  // The constant comes last, after the traits.
  const Index first = result.estimates.size() - 1 - std::ssize(problem.endogenous);
  return slopesFrom(problem, std::move(result), first);
}

double reliabilityError(const Estimate& ols, const Estimate& iv, double covariance) {
  const double ratio = ols.value / iv.value;
  if (!std::isfinite(ratio)) return kMissing;
  const double apart = std::pow(ols.se, 2) + std::pow(ratio * iv.se, 2);
  return std::sqrt(std::max(apart - 2 * ratio * covariance, 0.0)) / std::abs(iv.value);
}

Estimate correctedByRatio(const Estimate& ols, KnownRatio reliability) {
  const double value = ols.value / reliability.value;
  return {value, std::hypot(ols.se, value * reliability.se) / reliability.value};
}

}  // namespace kinscope
