#include "core/kinship/intervals.h"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.h"
#include "core/kinship/optimal_weights.h"
#include "core/stats/distributions.h"

namespace kinscope::kinship {
namespace {

// Feasible values, and how they compare with the best.
struct Trial {
  std::vector<double> x;
  double rise = 0;   // of the weighted squares
  double limit = 0;  // the rise at which they are rejected

  // 1 at the end of an interval, and nearly linear on the way there.
  double distance() const { return rise > 0 ? std::sqrt(rise / limit) : 0; }
};

// One end of one variable's interval.
struct Side {
  std::size_t variable = 0;
  double sign = 1;
  double guess = 0;    // of how far it lies
  bool ofKin = false;  // the moments are nearly linear in those, so they make no side valleys

  double extent(const Trial& trial) const { return sign * trial.x[variable]; }
};

// The values that the moments do not reject.
class ConfidenceRegion {
 public:
  ConfidenceRegion(const FitProblem& problem, const ModelFit& fit, const MomentErrors& errors,
                   double level)
      : problem_(weightedForTest(problem, errors)),
        objective_(problem_),
        errors_(errors),
        level_(level) {
    const std::vector<double> variances = errors.variances();
    const std::vector<double>& weights = objective_.weighting().weights();
    const auto count =
        std::count_if(weights.begin(), weights.end(), [](double w) { return w > 0; });
    typicalLimit_ = std::pow(tCritical(level, errors.degrees), 2) *
                    std::inner_product(weights.begin(), weights.end(), variances.begin(), 0.0) /
                    static_cast<double>(count);
    findBasins(fit);
  }

  const ParameterSpace& space() const { return objective_.space(); }
  // The distinct minima that lie within it, the best first.
  const std::vector<Trial>& basins() const { return basins_; }

  // The best fit near `start` with the variable at about `value`, unless that is rejected.
  std::optional<Trial> settle(const Side& side, std::vector<double> start, double value) const {
    const Pull pull{side.variable, value, 4 * strengthFor(side)};
    LeastSquaresSolution end = objective_.descend(std::move(start), pull);
    Trial trial = judge(std::move(end.x));
    return end.feasible() && trial.distance() < 0.99 ? std::optional(std::move(trial))
                                                     : std::nullopt;
  }

  std::vector<double> drawStart(std::uint64_t stream) const { return objective_.drawStart(stream); }

  // Of `side.extent`.
  double boundOf(const Side& side) const {
    return side.sign * (side.sign > 0 ? space().upper() : space().lower())[side.variable];
  }

  // Follows the profile outwards, to where it crosses the limit or nothing is feasible.
  Trial walk(const Side& side, Trial inside) const {
    constexpr int kMostSteps = 24;
    constexpr double kPrecision = 0.003;
    const double origin = side.extent(inside);
    const double strength = strengthFor(side);
    std::optional<Trial> outside;
    // How far from the origin the targets of `inside`, of `outside` and of the next trial are.
    double near = 0, far = 0, next = side.guess * (1 + 1 / (kStiffness * kStiffness));
    for (int step = 1; step <= kMostSteps && side.extent(inside) < boundOf(side); ++step) {
      const Pull pull{side.variable, side.sign * (origin + next), strength};
      Trial trial = judge(objective_.descend(inside.x, pull).x);
      if (std::abs(trial.distance() - 1) < kPrecision) return trial;
      const double rate = (trial.distance() - inside.distance()) / (next - near);
      if (trial.distance() > 1) {
        outside = std::move(trial);
        far = next;
      } else {
        inside = std::move(trial);
        near = next;
        // The pull is in balance with the profile's slope, which is steepest against a constraint.
        const double slope = 2 * strength * strength * (origin + near - side.extent(inside));
        if (inside.limit - inside.rise < slope * kPrecision * side.guess) break;
      }
      const double lacking = 1 - inside.distance();
      if (!outside) {
        next = rate > 0 ? std::min(near + lacking / rate, 3 * near) : 3 * near;
        continue;
      }
      if (std::min(side.extent(*outside) - side.extent(inside), far - near) <
          kPrecision * (side.extent(*outside) - origin)) {
        break;
      }
      const double share = lacking / (outside->distance() - inside.distance());
      next = std::lerp(near, far, step % 4 == 0 ? 0.5 : std::clamp(share, 0.02, 0.98));
    }
    return inside;
  }

 private:
  // Of a pull, against the profile's own curvature.
  static constexpr double kStiffness = 4;

  double strengthFor(const Side& side) const {
    return kStiffness * std::sqrt(typicalLimit_) / side.guess;
  }

  void findBasins(const ModelFit& fit) {
    constexpr std::size_t kMostBasins = 3;
    std::vector<LeastSquaresSolution> minima = objective_.minimaFrom(fit);
    for (const Dual& residual : objective_.residuals(minima.front().x).values) {
      best_.push_back(residual.value);
    }
    for (LeastSquaresSolution& minimum : minima) {
      const auto same = [&](const Trial& known) {
        return objective_.sameMinimum(known.x, minimum.x);
      };
      if (basins_.size() == kMostBasins || std::ranges::any_of(basins_, same)) continue;
      Trial trial = judge(std::move(minimum.x));
      if (basins_.empty() || (minimum.feasible() && trial.distance() <= 1)) {
        basins_.push_back(std::move(trial));
      }
    }
  }

  Trial judge(std::vector<double> x) const {
    const Residuals at = objective_.residuals(x);
    Trial trial{.x = std::move(x), .limit = typicalLimit_};
    std::vector<double> change(best_.size());
    double length = 0;
    for (std::size_t m = 0; m < best_.size(); ++m) {
      const double gap = at.values[m].value - best_[m];
      trial.rise += gap * (at.values[m].value + best_[m]);
      length += gap * gap;
      change[m] = gap;
    }
    if (!errors_.jackknife || length < 1e-8 * typicalLimit_) return trial;
    change = objective_.weighting().transposed(std::move(change));
    double squares = 0, fourths = 0;
    for (const std::vector<double>& source : errors_.sources) {
      const double move = std::inner_product(change.begin(), change.end(), source.begin(), 0.0);
      squares += move * move;
      fourths += std::pow(move, 4);
    }
    if (!(fourths > 0)) return trial;
    // Satterthwaite's: B normal sources of one size give about B, and one that dominates gives 2.
    const auto count = static_cast<double>(errors_.sources.size());
    const double degrees =
        std::min(count - 1, 2 / std::max(fourths / (squares * squares) - 1 / count, 1e-9));
    trial.limit = std::pow(tCritical(level_, degrees), 2) * squares / length;
    return trial;
  }

  FitProblem problem_;
  Objective objective_;
  const MomentErrors& errors_;
  double level_;
  double typicalLimit_ = 0;   // the only one, if the moments are independent
  std::vector<double> best_;  // the residuals at the minimum
  std::vector<Trial> basins_;
};

std::vector<Trial> farthestTrials(const ConfidenceRegion& region, const std::vector<Side>& sides,
                                  Progress& progress) {
  const auto walkFurther = [&](const Side& side, const Trial& from, Trial& farthest) {
    Trial reached = region.walk(side, from);
    if (side.extent(reached) > side.extent(farthest)) farthest = std::move(reached);
  };
  std::vector<Trial> ends(sides.size(), region.basins().front());
  progress.begin("Finding the intervals", 2 * sides.size());
  parallelFor(sides.size(), [&](std::size_t i) {
    for (const Trial& basin : region.basins()) walkFurther(sides[i], basin, ends[i]);
    progress.advance();
  });
  // Where the moments say little, a walk can be caught in a side valley. So each end is tried
  // again, from the end of another walk that lies beyond it and from fresh starts.
  const bool vague =
      std::ranges::any_of(sides, [](const Side& side) { return side.guess > 0.1 && !side.ofKin; });
  const std::size_t freshStarts = !vague ? 0 : region.space().size() > 6 ? 1 : 4;
  const std::vector<Trial> first = ends;
  parallelFor(sides.size(), [&](std::size_t i) {
    const Side& side = sides[i];
    const auto retry = [&](std::vector<double> start, const Trial& at) {
      const std::optional<Trial> found = region.settle(side, std::move(start), at.x[side.variable]);
      if (found) walkFurther(side, *found, ends[i]);
    };
    const Trial other =
        std::ranges::max(first, {}, [&](const Trial& each) { return side.extent(each); });
    if (side.extent(other) > side.extent(first[i]) + 0.01 * side.guess) retry(other.x, other);
    for (std::size_t k = 0; k < freshStarts && side.extent(ends[i]) < region.boundOf(side); ++k) {
      retry(region.drawStart(i * freshStarts + k), ends[i]);
    }
    progress.advance();
  });
  return ends;
}

}  // namespace

std::vector<Interval> profileIntervals(const FitProblem& problem, const ModelFit& fit,
                                       const Identification& identification,
                                       const MomentErrors& errors, double level,
                                       Progress& progress) {
  const std::vector<Parameter>& parameters = problem.specification.parameters();
  std::vector<Interval> intervals(parameters.size());
  if (!errors.known()) return intervals;
  const ConfidenceRegion region(problem, fit, errors, level);
  std::vector<Side> sides;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const std::optional<std::size_t> variable = region.space().variableOf(i);
    const double reach =
        tCritical(level, errors.degrees) * standardError(identification.parameters[i], errors);
    if (!variable || isMissing(reach)) continue;
    intervals[i] = {fit.calibration.values[i], fit.calibration.values[i]};
    const double guess = std::min(reach / problem.specification.unitOf(parameters[i]), 0.25);
    const bool tied = !sides.empty() && sides.back().variable == *variable;
    if (guess < 1e-7 || tied) continue;  // the first: exact moments leave nothing to search
    for (const double sign : {-1, 1})
      sides.push_back({*variable, sign, guess, parameters[i].isOfKin()});
  }
  const std::vector<Trial> ends = farthestTrials(region, sides, progress);
  for (std::size_t k = 0; k < sides.size(); ++k) {
    const Calibration end = region.space().calibrationAt(ends[k].x);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (region.space().variableOf(i) != sides[k].variable) continue;
      intervals[i] = {std::min(intervals[i].low, end.values[i]),
                      std::max(intervals[i].high, end.values[i])};
    }
  }
  return intervals;
}

Interval profileInterval(const FitProblem& problem, const ModelFit& fit,
                         Identification identification, const MomentErrors& errors, double level,
                         std::size_t parameter) {
  // A parameter without an influence gets no interval.
  for (std::size_t i = 0; i < identification.parameters.size(); ++i) {
    if (i != parameter) identification.parameters[i].influence.clear();
  }
  Progress unwatched;
  return profileIntervals(problem, fit, identification, errors, level, unwatched)[parameter];
}

bool isWide(const Interval& interval, double unit) {
  return interval.high - interval.low > 0.5 * unit;
}

}  // namespace kinscope::kinship
