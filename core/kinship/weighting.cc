#include "core/kinship/weighting.h"

#include <algorithm>
#include <numeric>

#include "core/stats/vectorized.h"

namespace kinscope::kinship {
namespace {

KINSCOPE_VECTORIZED void whiten(const Whitening& whitening, std::span<Dual> errors) {
  for (std::size_t i = errors.size(); i-- > 0;) {
    Dual sum;
    for (std::size_t j = 0; j <= i; ++j) sum.addScaled(whitening[i][j], errors[j]);
    errors[i] = sum;
  }
}

}  // namespace

MomentWeighting::MomentWeighting(std::vector<double> weights,
                                 std::shared_ptr<const Whitening> whitening)
    : weights_(std::move(weights)), whitening_(std::move(whitening)) {
  double largest = 0, total = 0;
  for (const double weight : weights_) largest = std::max(largest, weight);
  if (largest > 0) {
    for (const double weight : weights_) total += weight / largest;
    for (double& weight : weights_) weight = weight / largest / total;
  }
  for (const double weight : weights_) roots_.push_back(std::sqrt(weight));
}

void MomentWeighting::apply(std::span<Dual> errors) const {
  for (std::size_t i = 0; i < errors.size(); ++i) errors[i] = roots_[i] * errors[i];
  if (whitening_) whiten(*whitening_, errors);
}

std::vector<double> MomentWeighting::applied(std::vector<double> errors) const {
  for (std::size_t i = 0; i < errors.size(); ++i) errors[i] *= roots_[i];
  for (std::size_t i = errors.size(); whitening_ && i-- > 0;) {
    const std::vector<double>& row = (*whitening_)[i];
    errors[i] = std::inner_product(row.begin(), row.end(), errors.begin(), 0.0);
  }
  return errors;
}

std::vector<double> MomentWeighting::transposed(std::vector<double> residuals) const {
  for (std::size_t j = 0; j < residuals.size(); ++j) {
    if (whitening_) {
      residuals[j] *= (*whitening_)[j][j];
      for (std::size_t i = j + 1; i < residuals.size(); ++i) {
        residuals[j] += (*whitening_)[i][j] * residuals[i];
      }
    }
    residuals[j] *= roots_[j];
  }
  return residuals;
}

}  // namespace kinscope::kinship
