#include "core/stats/estimates.h"

#include <cmath>

#include "core/data/people.h"
#include "core/stats/covariance.h"

namespace kinscope {

Vector Estimates::values() const {
  Vector all(size());
  for (Index j = 0; j < size(); ++j) all[j] = quantities[j].estimate.value;
  return all;
}

std::optional<Index> Estimates::find(std::string_view key) const {
  for (Index j = 0; j < size(); ++j) {
    if (quantities[j].name.key == key) return j;
  }
  return std::nullopt;
}

std::vector<Coefficient> Estimates::coefficients() const {
  std::vector<Coefficient> all;
  all.reserve(quantities.size());
  for (const Quantity& quantity : quantities) {
    all.push_back({{quantity.name.key, quantity.name.title, quantity.basis()}, quantity.estimate});
  }
  return all;
}

void Estimates::setCovariance(Matrix matrix) {
  covariance = std::move(matrix);
  for (Index j = 0; j < size(); ++j) {
    Quantity& quantity = quantities[j];
    quantity.estimate =
        estimateWith(quantity.estimate.value, std::sqrt(covariance(j, j)), level, quantity.degrees);
  }
}

Estimates estimatesFrom(std::vector<Quantity> quantities, Matrix influence, const Sample& sample,
                        double level) {
  Estimates estimates{.quantities = std::move(quantities), .level = level};
  const Sampling& sampling = sample.sampling();
  if (sampling.isDraw) return estimates;
  const Basis whole = basisOf(sampling);
  for (Quantity& quantity : estimates.quantities) {
    quantity.name.basis = weakest(quantity.name.basis, whole);
    quantity.degrees = sampling.degreesOfFreedom(1);
    if (isMissing(quantity.people)) quantity.people = sampling.people();
  }
  const auto shared = std::make_shared<const Matrix>(std::move(influence));
  Progress progress;
  estimates.setCovariance(covarianceOf(scoresOf(*shared), sampling, progress));
  estimates.influence = {{sample, [shared](Index j) { return Vector(shared->col(j)); }}};
  return estimates;
}

}  // namespace kinscope
