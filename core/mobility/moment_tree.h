#pragma once

#include <vector>

#include "core/base/progress.h"
#include "core/mobility/sorted_sample.h"

namespace kinscope {

// The number of pairs a <= b among `count` variables. Their order is 00, 01, 11, 02, 12, 22.
constexpr Index pairCount(Index count) { return count * (count + 1) / 2; }

// Stands in for runs of rows, so that a window costs the logarithm of its size.
//
// All that a local fit and its robust errors need are sums of f(z) m, where m is a product of a
// row's variables and f a polynomial of degree 8 at most: the squared kernel times (z - z0)^4. Over
// a run of rows such a sum equals the sum of f(t) M over nine Chebyshev points t, where M adds up
// each row's m times the Lagrange polynomial of t. These pairs (t, M) are the run's atoms; a run
// with few distinct z has those as its atoms instead. Every number is local to its run, so nothing
// cancels as it would in running sums of powers.
class MomentTree {
 public:
  struct Atom {
    double position;  // relative to the centre of the window
    // w v[a] v[b] for each pair of variables; then for each pair of instruments, w^2 times their
    // product times v[a] v[b] for each pair of variables.
    const double* products;
  };

  // Whether the sample has one `by` variable, and enough rows and few enough variables to gain.
  static bool suits(const SortedSample& sample);

  MomentTree(const SortedSample& sample, Progress& progress);

  // Divides `rows` of a stratum into atoms and the rows that are left over at the ends. Chebyshev
  // points stand in only for runs no wider than `widest`.
  void cover(std::size_t stratum, RowRange rows, double center, double widest,
             std::vector<Atom>& atoms, std::vector<RowRange>& leftOver) const;

 private:
  struct Node {
    RowRange rows;
    double low = 0, width = 0;
    bool interpolated = false;
    std::vector<double> offsets;  // of the atoms, from `low`
    std::vector<double> products;
    std::vector<Node> halves;  // none or two
  };

  Node build(const SortedSample& sample, RowRange rows) const;
  void absorb(Node& node, double offset, const double* products) const;

  Index size_;  // of an atom's products
  std::vector<Node> roots_;
};

}  // namespace kinscope
