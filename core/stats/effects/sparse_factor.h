#pragma once

#include <functional>

#include "core/stats/effects/effect_system.h"

namespace kinscope::effects {

// Nearly solves the system for a right side.
using Preconditioner = std::function<LevelValues(const LevelValues&)>;

// By a sparse Cholesky factor, or an incomplete one where the whole would fill in too much. It is
// empty if even the system's matrix is too large to form.
Preconditioner sparseFactorOf(const EffectSystem& system);

}  // namespace kinscope::effects
