#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/stats/dual.h"

namespace kinscope::kinship {

// The rows of a lower-triangular L, row i with i + 1 entries. It makes errors that have been
// divided by their standard errors uncorrelated, or nearly so.
using Whitening = std::vector<std::vector<double>>;

// A fit minimises |A e|^2 over the errors e of its moments. A is the diagonal of the weights'
// roots, times L on the left if there is one.
class MomentWeighting {
 public:
  // The weights are scaled to sum to 1, unless all are 0.
  MomentWeighting(std::vector<double> weights, std::shared_ptr<const Whitening> whitening);

  const std::vector<double>& weights() const { return weights_; }
  // A e, in place.
  void apply(std::span<Dual> errors) const;
  std::vector<double> applied(std::vector<double> errors) const;
  // A' r.
  std::vector<double> transposed(std::vector<double> residuals) const;

 private:
  std::vector<double> weights_, roots_;
  std::shared_ptr<const Whitening> whitening_;
};

}  // namespace kinscope::kinship
