#pragma once

#include "core/stats/linear_model.h"
#include "core/uncles/both_parents.h"

namespace kinscope {

// Regressions of some targets on the uncles and the controls, in a sample whose units count as
// often as a bootstrap drew them.
class UncleProjection {
 public:
  // `counts` is indexed by unit. If it is empty, each counts once.
  UncleProjection(const UncleSample& sample, const std::vector<Column>& targets,
                  std::span<const int> counts);

  // The slopes of a target on the brothers of some roles. Throws an Error if they are collinear.
  Vector slopes(std::size_t target, const std::vector<ParentRole>& brothersOf) const;

 private:
  LinearModel reduce(const UncleSample& sample, const std::vector<Column>& targets,
                     std::span<const int> counts);

  Positions controls_, paternal_, maternal_, targets_;
  LinearModel model_;
};

}  // namespace kinscope
