#include "core/kinship/moment_errors.h"

#include <algorithm>
#include <numeric>

namespace kinscope::kinship {

std::vector<double> MomentErrors::variances() const {
  std::vector<double> sums(sources.front().size());
  const double factor = (1 - leverage) * (1 - leverage);
  for (const std::vector<double>& source : sources) {
    for (std::size_t m = 0; m < sums.size(); ++m) sums[m] += factor * source[m] * source[m];
  }
  return sums;
}

double errorOfCorrelation(double correlation, double pairs) {
  return pairs > 1 ? (1 - correlation * correlation) / std::sqrt(pairs - 1) : kMissing;
}

MomentErrors independentErrors(const FitProblem& problem) {
  MomentErrors errors;
  for (std::size_t m = 0; m < problem.moments.size(); ++m) {
    if (!problem.moments[m].fitted()) continue;
    if (isMissing(problem.moments[m].se)) return {};
    errors.sources.emplace_back(problem.moments.size())[m] = problem.moments[m].se;
  }
  return errors;
}

MomentErrors residualErrors(const FitProblem& problem, const ModelFit& fit, std::size_t rank) {
  const auto count = static_cast<std::size_t>(std::count_if(
      problem.moments.begin(), problem.moments.end(), [](const Moment& m) { return m.fitted(); }));
  if (count <= rank) return {};
  const std::vector<double> weights = problem.weighting().weights();
  FitProblem scaled = problem;
  for (std::size_t m = 0; m < weights.size(); ++m) {
    scaled.moments[m].se = fit.rmse / std::sqrt(static_cast<double>(count - rank) * weights[m]);
  }
  MomentErrors errors = independentErrors(scaled);
  errors.degrees = static_cast<double>(count - rank);
  return errors;
}

double standardError(const ParameterStatus& parameter, const MomentErrors& errors) {
  if (parameter.influence.empty() || !errors.known()) return kMissing;
  double variance = 0;
  for (const std::vector<double>& source : errors.sources) {
    const double move =
        std::inner_product(source.begin(), source.end(), parameter.influence.begin(), 0.0);
    variance += move * move;
  }
  return std::sqrt(variance);
}

}  // namespace kinscope::kinship
