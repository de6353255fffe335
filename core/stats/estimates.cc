#include "core/stats/estimates.h"

#include <cmath>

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

}  // namespace kinscope
