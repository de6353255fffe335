#pragma once

#include "core/mobility/lanes.h"
#include "core/mobility/window.h"

namespace kinscope {

// The first scores are the rows' weights, times 1 or 0 in each part. The others have the same
// meaning and size in every window, but the last ones may be lacking.
struct ScoredWindow {
  Window* window = nullptr;
  std::vector<WindowScores> scores;
};

// The scores of many windows of a sample with one `by` variable, in one form. A term is one
// coefficient of one of the scores. With x = (z - center) / bandwidth, a row's is
//
//   its weight * shape(x) * (the sum of v[a] (r[2a] + r[2a + 1] x)) * (the same with i for r),
//
// where r and i are the term's rule in the row's stratum. The first term's sums are r[0] and 1.
class ScoreRules {
 public:
  struct Sizes {
    Index variables = 0, instruments = 0;  // that r and i have
    Index terms = 0;

    Index ofRule() const { return 2 * (variables + instruments); }
    bool operator==(const Sizes&) const = default;
  };
  struct Reach {
    double center = 0, perBandwidth = 1;
    double low = 0, high = 0;
  };

  // There is at least one window.
  explicit ScoreRules(std::span<const ScoredWindow> windows);

  const Sizes& sizes() const { return sizes_; }
  const std::vector<Reach>& windows() const { return windows_; }
  // Each term's r and i. Those of the next stratum follow.
  const double* rules(std::size_t window, std::size_t stratum) const {
    return rules_.col(static_cast<Index>(window * strata_ + stratum)).data();
  }

  // Calls loop(sizes, weigh), where weigh(x, weights) multiplies by shape(x), the kernel over its
  // peak. For one regressor and the usual kernel, the loop is compiled with constants and no call.
  template <typename Loop>
  void run(const Loop& loop) const {
    if (kernel_ != Kernel::Epanechnikov && kernel_ != Kernel::Epan2) {
      return loop(sizes_, [this](const Lanes& x, Lanes& weights) { weighAny(x, weights); });
    }
    const auto weigh = [curvature = curvature_](const Lanes& x, Lanes& weights) {
      Lanes shape = 1 - curvature * x * x;
      raiseToZero(shape);
      weights *= shape;
    };
    constexpr Sizes kWithY = {2, 1, 3}, kWithX = {2, 1, 4}, kWithBoth = {3, 1, 4};
    if (sizes_ == kWithY) return loop(kWithY, weigh);
    if (sizes_ == kWithX) return loop(kWithX, weigh);
    if (sizes_ == kWithBoth) return loop(kWithBoth, weigh);
    loop(sizes_, weigh);
  }

 private:
  void addRules(std::size_t position, const ScoredWindow& scored);
  void weighAny(const Lanes& x, Lanes& weights) const {
    StoredLanes distances, own;
    store(x, distances.data());
    store(weights / peak_, own.data());
    applyKernel(kernel_, 1, distances, own.data());
    load(weights, own.data());
  }

  Kernel kernel_;
  double curvature_, peak_ = 1;
  std::size_t strata_;
  Sizes sizes_;
  std::vector<Reach> windows_;
  Matrix rules_;
};

// Clustered errors whatever the backgrounds in a cluster, with one pass over the memory for all
// windows together.
class ClusterSquares {
 public:
  virtual ~ClusterSquares() = default;

  // The sum of the squares of the clusters' totals, with a row for each term and a column for each
  // window.
  virtual Matrix of(const ScoreRules& rules, const Progress& progress) const = 0;
  // Whether that leaves out the squares of the rows, which a MomentTree has.
  virtual bool lacksRows() const = 0;
};

}  // namespace kinscope
