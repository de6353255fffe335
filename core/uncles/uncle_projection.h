#pragma once

#include "core/stats/linear_model.h"
#include "core/uncles/both_parents.h"

namespace kinscope {

// Regressions of some targets on the uncles and the controls.
class UncleProjection {
 public:
  // `multipliers` of the weights are for the rows of the sample's source, and may be empty.
  UncleProjection(const UncleSample& sample, const std::vector<Column>& targets,
                  std::span<const double> multipliers);

  // The slopes of a target on the brothers of some roles. Throws an Error if they are collinear.
  Fit fit(std::size_t target, const std::vector<ParentRole>& brothersOf) const;
  const LinearModel& model() const { return model_; }

 private:
  // Also sets the positions, which must therefore be declared before `model_`.
  LinearModel reduce(const UncleSample& sample, const std::vector<Column>& targets,
                     std::span<const double> multipliers);

  Positions controls_, paternal_, maternal_, targets_;
  LinearModel model_;
};

}  // namespace kinscope
