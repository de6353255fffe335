#pragma once

#include <cstdint>
#include <vector>

#include "core/base/progress.h"
#include "core/mobility/unit_products.h"

namespace kinscope {

// Stands in for runs of rows, so that a window costs the logarithm of its size.
//
// All that a local fit and its robust errors need are sums of f(z) m, where m is a product of a
// row's variables and f a polynomial of degree 8 at most: the squared kernel times (z - z0)^4. Over
// a run of rows such a sum equals the sum of f(t) M over nine Chebyshev points t, where M adds up
// each row's m times the Lagrange polynomial of t. These pairs (t, M) are the run's atoms; a run
// with few distinct z has those as its atoms instead. Every number is local to its run, so nothing
// cancels as it would in running sums of powers.
//
// Clustered errors need no more, if each cluster has one z and one stratum, as brothers do.
class MomentTree {
 public:
  // Those of one run. Spare ones have no weight.
  struct Atoms {
    double low;  // the run's first z, relative to the centre of the window
    const PerAtom* offsets;
    const PerAtom* moments;  // w v[a] v[b], for each pair of variables
    // For each two scored pairs, their product in a row, and that of their totals in a cluster.
    const PerAtom* ofRows;
    const PerAtom* ofClusters;
  };

  // Whether the sample has one `by` variable, and enough rows and few enough variables to gain.
  static bool suits(const SortedSample& sample);

  MomentTree(const SortedSample& sample, Progress& progress);

  // Whether each cluster's rows follow each other at one z. If not, Atoms::ofClusters is null.
  bool holdsClusters() const { return holdsClusters_; }

  // A few rows of a stratum. The first whose z - center is not below `distance` is among them, or
  // follows them.
  RowRange leafAt(std::size_t stratum, double center, double distance) const;

  // Divides `rows` of a stratum into atoms and the rows that are left over at the ends. Chebyshev
  // points stand in only for runs no wider than `widest`.
  void cover(std::size_t stratum, RowRange rows, double center, double widest,
             std::vector<Atoms>& atoms, std::vector<RowRange>& leftOver) const;

 private:
  // Its first half, if it has halves, is the next node.
  struct Node {
    Row first = 0, last = 0;
    std::uint32_t secondHalf = 0;  // 0 for none
    std::uint16_t atoms = 0;
    bool interpolated = false;
    double low = 0, width = 0;
  };

  std::size_t divide(const SortedSample& sample, RowRange rows);
  void fill(const SortedSample& sample, std::size_t node);
  void fillFromRows(const SortedSample& sample, std::size_t node);
  void absorb(std::size_t node, double offset, std::span<const double> products);
  PerAtom* numbersOf(std::size_t node) { return &numbers_[node * (1 + products_)]; }

  bool holdsClusters_;
  std::size_t moments_, squares_, products_;  // the counts of an atom's numbers
  std::vector<Node> nodes_;
  std::vector<std::size_t> roots_;
  std::vector<PerAtom> numbers_;  // node after node: the offsets, then the products
};

}  // namespace kinscope
