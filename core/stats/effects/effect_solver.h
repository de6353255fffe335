#pragma once

#include <mutex>
#include <optional>

#include "core/base/progress.h"
#include "core/stats/effects/sparse_factor.h"

namespace kinscope::effects {

// Conjugate gradients. The levels' weights precondition them, which takes about ten steps if many
// groups link the levels. If progress is slow, as along a chain, a sparse factor takes their place.
// Several threads may use it.
class EffectSolver {
 public:
  struct Solution {
    LevelValues x;
    std::optional<std::size_t> unsettled;  // a lane that has not converged
  };

  // The system must outlive it.
  explicit EffectSolver(const EffectSystem& system) : system_(&system) {}

  // `totals` are the columns' sums of squares, against which what is left to explain is judged.
  Solution solve(LevelValues right, const Lanes& totals, const Progress& progress) const;

 private:
  const Preconditioner& factor() const;

  const EffectSystem* system_;
  mutable std::once_flag factored_;
  mutable Preconditioner factor_;
};

}  // namespace kinscope::effects
