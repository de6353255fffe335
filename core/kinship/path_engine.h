#pragma once

#include <vector>

#include "core/kinship/path.h"
#include "core/stats/dual_matrix.h"

// With V the variance of a person's state s and C the covariance of s across one step, a walk
// through the people 0 ... n has
//
//   Cov(s0, sn) = V0 (V0^-1 C01) (V1^-1 C12) ... (V(n-1)^-1 C(n-1)n)
//
// Only the outcome's row is needed, so each step multiplies a row by one small matrix.
namespace kinscope::kinship {

// A kind of step, whatever the sexes: all that decides which matrices it takes.
struct Link {
  Relation relation = Relation::Parent;
  Tie tie = Tie::Full;
  bool fromAdopted = false, toAdopted = false;
  bool operator==(const Link&) const = default;
};

// All that a model tells the engine. The outcome is the first entry of the state.
struct StepMatrices {
  BySex<DualMatrix> start;  // the outcome's row of V
  BySex<double> sd = {1, 1};
  // For each of the engine's links: V^-1 C, from a person of one sex to the relative.
  std::vector<BySex<BySex<DualMatrix>>> links;
};

// Paths that begin alike share their first products. Where a path leaves a sex open, the row is
// carried for both sexes, so the average over them costs no more than four walks.
class PathEngine {
 public:
  explicit PathEngine(const std::vector<Path>& paths);

  // Those that the paths take, each once.
  const std::vector<Link>& links() const { return links_; }
  // One for each path.
  std::vector<Dual> correlations(const StepMatrices& model) const;

 private:
  static constexpr std::size_t kRoot = ~std::size_t{0};
  struct Node {
    std::size_t before = kRoot;
    Step step;  // at the root only the sex and adoption count
    std::size_t link = 0;
    bool continued = false;  // otherwise only the outcome's entry of its row is needed
  };
  std::size_t nodeFor(std::size_t before, Step step);
  // Where the rows of all nodes lie side by side, those of `index` from the ones before it.
  void advance(const StepMatrices& model, std::size_t index, Dual* rows) const;

  std::vector<Link> links_;
  std::vector<Node> nodes_;  // each after the one before it
  std::vector<std::size_t> ends_;
};

}  // namespace kinscope::kinship
