#pragma once

#include <functional>
#include <vector>

#include "core/mobility/bandwidth.h"

namespace kinscope {

// The automatic bandwidth: at each point, the narrowest window that can support an estimate.
//
// From the rule of thumb, a window is widened until each sample has enough effective rows and
// clusters for its instruments, and the first stage is strong. Nothing is asked that the whole
// sample could not give. The outcome plays no part, so the choice does not distort inference.
class BandwidthProfile {
 public:
  using Probe = std::function<WindowSupport(const ByPoint& at, const ByPoint& bandwidth)>;

  // `spreads` are those of each sample, and `range` is where the curve is wanted in each `by`.
  BandwidthProfile(const Probe& probe, const std::vector<std::vector<BySpread>>& spreads,
                   const std::vector<Interval>& range, Kernel kernel, Progress& progress);

  // It changes smoothly, and levels off outside the range.
  ByPoint at(const ByPoint& point) const;

 private:
  struct Knot {
    ByPoint at = {};
    double widening = 1;
  };

  void limitSlope(Kernel kernel);

  ByPoint narrowest_ = {1, 1};
  ByPoint step_ = {kInfinity, kInfinity};  // between knots
  std::vector<Knot> knots_;
};

// Why a point's interval may cover less often than it says. The limits come from the audit.
enum class Doubt {
  None,
  Thin,    // too few effective rows or clusters
  Weak,    // too low a first-stage F
  Biased,  // so many instruments that their noise moves the estimate by much of its error
};
Doubt doubtAbout(const CurvePoint& point);

}  // namespace kinscope
