#pragma once

#include "core/mobility/lanes.h"
#include "core/mobility/window.h"

namespace kinscope {

struct ScoredWindow {
  Window* window = nullptr;
  // Each has the same meaning and size in every window, but the last ones may be lacking.
  std::vector<WindowScores> scores;
};

// The scores of many windows of a sample with one `by` variable, in one form. A term is one
// coefficient of one of the scores. With x = (z - center) / bandwidth, a row's is
//
//   its weight * shape(x) * (the sum of v[a] (r[2a] + r[2a + 1] x)) * (the same with i for r),
//
// where r and i are the rules of the residual and the influence in the row's stratum.
class ScoreRules {
 public:
  // How many of the variables have a part in each rule. With none, the residual is r[0] and the
  // influence is 1.
  struct Term {
    Index variables = 0, instruments = 0;
  };
  struct Reach {
    double center = 0, perBandwidth = 1;
    double low = 0, high = 0;
  };

  // There is at least one window.
  explicit ScoreRules(std::span<const ScoredWindow> windows);

  const std::vector<Reach>& windows() const { return windows_; }
  const std::vector<Term>& terms() const { return terms_; }
  // The numbers of a rule: r, and from half of them on, i.
  Index width() const { return rules_.rows(); }
  const double* rule(std::size_t window, std::size_t stratum, std::size_t term) const {
    return rules_.col(placeOf(window, stratum, term)).data();
  }

  // Calls use(weigh), where weigh(x, weights) multiplies by shape(x), the kernel over its peak. The
  // usual kernel gets a loop of its own, with no call in it.
  template <typename Use>
  void withShape(const Use& use) const {
    if (kernel_ == Kernel::Epanechnikov || kernel_ == Kernel::Epan2) {
      return use([curvature = curvature_](const Lanes& x, Lanes& weights) {
        Lanes shape = 1 - curvature * x * x;
        raiseToZero(shape);
        weights *= shape;
      });
    }
    use([this](const Lanes& x, Lanes& weights) {
      StoredLanes distances, own;
      store(x, distances.data());
      store(weights / peak_, own.data());
      applyKernel(kernel_, 1, distances, own.data());
      load(weights, own.data());
    });
  }

 private:
  Index placeOf(std::size_t window, std::size_t stratum, std::size_t term) const {
    return static_cast<Index>((window * strata_ + stratum) * terms_.size() + term);
  }
  void addRules(std::size_t position, const ScoredWindow& scored);

  Kernel kernel_;
  double curvature_, peak_ = 1;
  std::size_t strata_;
  std::vector<Reach> windows_;
  std::vector<Term> terms_;
  Matrix rules_;
};

// Calls use(variables, instruments). The usual counts are constants, so that its loops unroll.
template <typename Use>
void withCounts(const ScoreRules::Term& term, const Use& use) {
  if (term.instruments == 1 && term.variables == 2) return use(2, 1);
  if (term.instruments == 1 && term.variables == 3) return use(3, 1);
  use(term.variables, term.instruments);
}

// Clustered errors whatever the backgrounds in a cluster, with one pass over the memory for all
// windows together.
class ClusterSquares {
 public:
  virtual ~ClusterSquares() = default;

  // The sum of the squares of the clusters' totals, with a row for each term and a column for each
  // window.
  virtual Matrix of(const ScoreRules& rules) const = 0;
  // Whether that leaves out the squares of the rows, which a MomentTree has.
  virtual bool lacksRows() const = 0;
};

}  // namespace kinscope
