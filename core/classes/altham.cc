#include "core/classes/altham.h"

#include <cmath>

namespace kinscope {

AlthamDistances::AlthamDistances(const ClassTable& table)
    : origins_(positiveAmong(table.pooled().rowwise().sum())),
      destinations_(positiveAmong(table.pooled().colwise().sum())),
      factor_(2 * std::sqrt(static_cast<double>(origins_.size() * destinations_.size()))) {
  for (Index layer = 0; layer < table.layers; ++layer) {
    const Matrix counts = table.layer(layer)(origins_, destinations_);
    emptyShares_.push_back((counts.array() == 0).cast<double>().mean());
    Matrix logs = padded(table, layer).array().log();
    logs.colwise() -= Vector(logs.rowwise().mean());
    logs.rowwise() -= Vector(logs.colwise().mean()).transpose();
    if (emptyShares_.back() == 1) logs.setConstant(kMissing);
    logs_.push_back(std::move(logs));
  }
}

Matrix AlthamDistances::padded(const ClassTable& table, Index layer) const {
  return table.layer(layer)(origins_, destinations_).array() + (emptyShare(layer) > 0 ? 0.5 : 0);
}

Matrix AlthamDistances::gradient(const ClassTable& table, Index layer) const {
  Matrix all = Matrix::Zero(table.origins, table.destinations);
  all(origins_, destinations_) =
      factor_ * logs_[layer].normalized().cwiseQuotient(padded(table, layer));
  return all;
}

}  // namespace kinscope
