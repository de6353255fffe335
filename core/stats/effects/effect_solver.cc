#include "core/stats/effects/effect_solver.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace kinscope::effects {
namespace {

Lanes dotsOf(const LevelValues& left, const LevelValues& right) {
  Lanes sums{};
  for (std::size_t l = 0; l < left.size(); ++l) {
    for (std::size_t j = 0; j < sums.size(); ++j) sums[j] += left[l][j] * right[l][j];
  }
  return sums;
}

// Each lane runs on its own, and stands still once it has converged.
class Gradients {
 public:
  Gradients(const EffectSystem& system, LevelValues right, const Lanes& totals)
      : system_(&system), totals_(totals), x_(right.size()), residual_(std::move(right)) {}

  // A lane has converged when no more than `tolerance` of its total is left to explain.
  void restart(Preconditioner preconditioner, double tolerance) {
    preconditioner_ = std::move(preconditioner);
    tolerance_ = tolerance;
    direction_ = preconditioner_(residual_);
    left_ = dotsOf(residual_, direction_);
  }

  void step() {
    const LevelValues product = system_->times(direction_);
    const Lanes curvature = dotsOf(direction_, product);
    Lanes length{}, memory{};
    for (std::size_t j = 0; j < length.size(); ++j) {
      if (!settled(j) && curvature[j] > 0) length[j] = left_[j] / curvature[j];
    }
    for (std::size_t l = 0; l < x_.size(); ++l) {
      for (std::size_t j = 0; j < length.size(); ++j) {
        x_[l][j] += length[j] * direction_[l][j];
        residual_[l][j] -= length[j] * product[l][j];
      }
    }
    const LevelValues guess = preconditioner_(residual_);
    const Lanes left = dotsOf(residual_, guess);
    for (std::size_t j = 0; j < length.size(); ++j) {
      if (length[j] != 0) memory[j] = left[j] / left_[j];
    }
    for (std::size_t l = 0; l < x_.size(); ++l) {
      for (std::size_t j = 0; j < length.size(); ++j) {
        direction_[l][j] = guess[l][j] + memory[j] * direction_[l][j];
      }
    }
    left_ = left;
  }

  std::optional<std::size_t> unsettled() const {
    for (std::size_t j = 0; j < left_.size(); ++j) {
      if (!settled(j)) return j;
    }
    return std::nullopt;
  }
  // The largest share that is left to explain.
  double worst() const {
    double share = 0;
    for (std::size_t j = 0; j < left_.size(); ++j) {
      if (!settled(j)) share = std::max(share, left_[j] / totals_[j]);
    }
    return share;
  }
  // A lane whose effects are so large that their rounding would show in the column. Steps run away
  // like that if they aim below the rounding of the system.
  std::optional<std::size_t> astray() const {
    constexpr double kLargest = 1e13;
    Lanes squares{};
    for (std::size_t l = 0; l < x_.size(); ++l) {
      for (std::size_t j = 0; j < squares.size(); ++j) {
        squares[j] += system_->levelWeights()[l] * x_[l][j] * x_[l][j];
      }
    }
    for (std::size_t j = 0; j < squares.size(); ++j) {
      if (std::isfinite(totals_[j]) && !(squares[j] <= kLargest * totals_[j])) return j;
    }
    return std::nullopt;
  }
  LevelValues takeSolution() { return std::move(x_); }

 private:
  // Also if the total has overflowed, which the model then reports.
  bool settled(std::size_t lane) const { return !(left_[lane] > tolerance_ * totals_[lane]); }

  const EffectSystem* system_;
  Lanes totals_, left_{};
  LevelValues x_, residual_, direction_;
  Preconditioner preconditioner_;
  double tolerance_ = 0;
};

}  // namespace

const Preconditioner& EffectSolver::factor() const {
  std::call_once(factored_, [this] { factor_ = sparseFactorOf(*system_); });
  return factor_;
}

EffectSolver::Solution EffectSolver::solve(LevelValues right, const Lanes& totals,
                                           const Progress& progress) const {
  constexpr int kMostSteps = 20'000, kJudgedEvery = 6;
  // The weights understate what is left by up to the condition number; a factor hardly does.
  constexpr double kByWeights = 1e-26, kByFactor = 1e-19;
  const auto byWeights = [this](LevelValues values) {
    for (std::size_t l = 0; l < values.size(); ++l) {
      for (double& value : values[l]) value /= system_->levelWeights()[l];
    }
    return values;
  };
  Gradients gradients(*system_, std::move(right), totals);
  gradients.restart(byWeights, kByWeights);
  bool factored = false;
  double judged = gradients.worst();
  for (int step = 1; step <= kMostSteps && gradients.unsettled(); ++step) {
    progress.check();
    gradients.step();
    if (const auto lane = gradients.astray()) return {gradients.takeSolution(), lane};
    if (factored || step % kJudgedEvery != 0) continue;
    factored = gradients.worst() > std::exchange(judged, gradients.worst()) / 20;
    if (factored && factor()) gradients.restart(factor(), kByFactor);
  }
  return {gradients.takeSolution(), gradients.unsettled()};
}

}  // namespace kinscope::effects
