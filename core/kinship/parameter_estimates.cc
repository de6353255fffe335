#include "core/kinship/parameter_estimates.h"

#include <numeric>

#include "core/stats/estimates.h"

namespace kinscope::kinship {

Estimates parameterEstimates(const std::vector<Coefficient>& coefficients,
                             const Identification& identification, const MomentErrors& errors,
                             double level) {
  const std::vector<Parameter>& parameters =
      identification.solution.estimate.specification.parameters();
  Estimates estimates{.level = level, .subject = "Estimate"};
  std::vector<std::vector<double>> moves(coefficients.size());
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    const ParameterStatus& status = identification.parameters[i];
    const auto quantity = parameters[i].quantity;
    const bool passedOn =
        quantity == Quantity::Gamma || quantity == Quantity::Beta || quantity == Quantity::VarZ;
    estimates.quantities.push_back({.name = coefficients[i].term,
                                    .estimate = coefficients[i].estimate,
                                    .degrees = errors.degrees,
                                    .focal = status.free && passedOn});
    const double scale = coefficients[i].estimate.se / standardError(status, errors);
    for (const std::vector<double>& source : errors.sources) {
      const double move =
          std::inner_product(status.influence.begin(), status.influence.end(), source.begin(), 0.0);
      moves[i].push_back(status.free ? scale * move : 0);
    }
  }
  estimates.covariance.setConstant(estimates.size(), estimates.size(), kMissing);
  for (Index j = 0; j < estimates.size() && errors.known(); ++j) {
    for (Index i = 0; i < estimates.size(); ++i) {
      estimates.covariance(i, j) =
          std::inner_product(moves[i].begin(), moves[i].end(), moves[j].begin(), 0.0);
    }
  }
  return estimates;
}

}  // namespace kinscope::kinship
