#include "core/mobility/moment_tree.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/stats/vectorized.h"

namespace kinscope {
namespace {

struct ChebyshevBasis {
  PerAtom points{};  // on [0, 1]
  PerAtom scales{};

  ChebyshevBasis() {
    for (std::size_t j = 0; j < kAtoms; ++j) {
      points[j] = 0.5 - 0.5 * std::cos(std::numbers::pi * j / (kAtoms - 1));
    }
    scales.fill(1);
    const PerAtom unscaled = [&] {
      PerAtom own{};
      for (std::size_t j = 0; j < kAtoms; ++j) own[j] = lagrange(points[j])[j];
      return own;
    }();
    for (std::size_t j = 0; j < kAtoms; ++j) scales[j] = 1 / unscaled[j];
  }

  PerAtom lagrange(double t) const {
    PerAtom values = scales;
    double before = 1, after = 1;
    for (std::size_t j = 0; j < kAtoms; ++j) {
      const std::size_t mirrored = kAtoms - 1 - j;
      values[j] *= before;
      values[mirrored] *= after;
      before *= t - points[j];
      after *= t - points[mirrored];
    }
    return values;
  }
};

const ChebyshevBasis& chebyshev() {
  static const ChebyshevBasis basis;
  return basis;
}

bool clustersAreRuns(const SortedSample& sample) {
  const std::vector<Code>& clusters = sample.clusters;
  Index runs = 0;
  for (const Stratum& stratum : sample.strata) {
    for (Index row = stratum.rows.first; row < stratum.rows.last && !clusters.empty(); ++row) {
      const bool goesOn = row > stratum.rows.first && clusters[row] == clusters[row - 1] &&
                          sample.by(row, 0) == sample.by(row - 1, 0);
      runs += goesOn ? 0 : 1;
    }
  }
  return runs > 0 && runs == sample.clusterCount;
}

void addPairProducts(std::span<const double> values, double* sums) {
  for (std::size_t j = 0; j < values.size(); ++j) {
    for (std::size_t i = 0; i <= j; ++i) *sums++ += values[i] * values[j];
  }
}

// The boundary between two values of z that is nearest to the middle of the rows.
Index middleOf(const double* z, RowRange rows) {
  const Index middle = rows.first + rows.size() / 2;
  const auto tied = std::equal_range(z + rows.first, z + rows.last, z[middle]);
  const Index before = tied.first - z, after = tied.second - z;
  if (before == rows.first) return after;
  return after == rows.last || middle - before <= after - middle ? before : after;
}

}  // namespace

bool MomentTree::suits(const SortedSample& sample) {
  return sample.by.cols() == 1 && sample.rows() >= 10000 &&
         pairCount(std::ssize(scoredPairs(sample))) <= 1000;
}

MomentTree::MomentTree(const SortedSample& sample, Progress& progress)
    : holdsClusters_(clustersAreRuns(sample)),
      moments_(pairCount(sample.variables())),
      squares_(pairCount(std::ssize(scoredPairs(sample)))),
      products_(moments_ + squares_ * (holdsClusters_ ? 2 : 1)) {
  for (const Stratum& stratum : sample.strata) roots_.push_back(divide(sample, stratum.rows));
  numbers_ = largeArray<PerAtom>(nodes_.size() * (1 + products_));
  parallelFor(roots_.size(), [&](std::size_t s) {
    progress.check();
    fill(sample, roots_[s]);
  });
}

std::size_t MomentTree::divide(const SortedSample& sample, RowRange rows) {
  const double* z = sample.by.data();
  const std::size_t index = nodes_.size();
  nodes_.push_back({.first = static_cast<Row>(rows.first),
                    .last = static_cast<Row>(rows.last),
                    .low = z[rows.first],
                    .width = z[rows.last - 1] - z[rows.first]});
  if (nodes_[index].width == 0) return index;
  // Fewer rows cost less than their atoms. Leaves grow with the products, which keeps the tree to a
  // few numbers per row.
  if (rows.size() <= std::max<Index>(256, 6 * static_cast<Index>(products_))) {
    nodes_[index].interpolated = true;
    return index;
  }
  const Index middle = middleOf(z, rows);
  divide(sample, {rows.first, middle});
  const std::size_t second = divide(sample, {middle, rows.last});
  nodes_[index].secondHalf = static_cast<std::uint32_t>(second);
  return index;
}

KINSCOPE_VECTORIZED void MomentTree::absorb(std::size_t node, double offset,
                                            std::span<const double> products) {
  PerAtom* numbers = numbersOf(node);
  PerAtom shares{};
  if (nodes_[node].interpolated) {
    shares = chebyshev().lagrange(offset / nodes_[node].width);
  } else {
    const std::size_t atom = nodes_[node].atoms++;
    numbers[0][atom] = offset;
    shares[atom] = 1;
  }
  for (std::size_t k = 0; k < products.size(); ++k) {
    const double product = products[k];
    for (std::size_t t = 0; t < kAtoms; ++t) numbers[1 + k][t] += shares[t] * product;
  }
}

void MomentTree::fill(const SortedSample& sample, std::size_t node) {
  Node& own = nodes_[node];
  const std::array<std::size_t, 2> halves = {node + 1, own.secondHalf};
  if (own.secondHalf != 0) {
    for (const std::size_t half : halves) fill(sample, half);
    own.interpolated = std::size_t{nodes_[halves[0]].atoms} + nodes_[halves[1]].atoms >= kAtoms;
  }
  if (own.interpolated) {
    own.atoms = kAtoms;
    for (std::size_t t = 0; t < kAtoms; ++t) {
      numbersOf(node)[0][t] = chebyshev().points[t] * own.width;
    }
  }
  if (own.secondHalf == 0) return fillFromRows(sample, node);
  std::vector<double> products(products_);
  for (const std::size_t half : halves) {
    const PerAtom* numbers = numbersOf(half);
    for (std::size_t t = 0; t < nodes_[half].atoms; ++t) {
      for (std::size_t k = 0; k < products_; ++k) products[k] = numbers[1 + k][t];
      absorb(node, nodes_[half].low - own.low + numbers[0][t], products);
    }
  }
}

void MomentTree::fillFromRows(const SortedSample& sample, std::size_t node) {
  const double* z = sample.by.data();
  const Node& own = nodes_[node];
  const std::size_t scored = scoredPairs(sample).size();
  std::vector<double> tied(products_), ofRow(scored), ofCluster(scored);
  for (Index row = own.first; row < own.last; ++row) {
    std::size_t moment = 0, pair = 0;
    for (Index b = 0; b < sample.variables(); ++b) {
      const double weighted = sample.weights[row] * sample.values(row, b);
      for (Index a = 0; a <= b; ++a) {
        const double product = weighted * sample.values(row, a);
        tied[moment++] += product;
        if (a < sample.instruments) ofRow[pair++] = product;
      }
    }
    addPairProducts(ofRow, &tied[moments_]);
    const bool last = row + 1 == own.last;
    if (holdsClusters_) {
      for (std::size_t j = 0; j < scored; ++j) ofCluster[j] += ofRow[j];
      if (!last && sample.clusters[row + 1] == sample.clusters[row]) continue;
      addPairProducts(ofCluster, &tied[moments_ + squares_]);
      std::ranges::fill(ofCluster, 0);
    }
    if (!last && z[row + 1] == z[row]) continue;
    absorb(node, z[row] - own.low, tied);
    std::ranges::fill(tied, 0);
  }
}

RowRange MomentTree::leafAt(std::size_t stratum, double center, double distance) const {
  const Node* node = &nodes_[roots_[stratum]];
  while (node->secondHalf != 0) {
    const Node* second = &nodes_[node->secondHalf];
    node = second->low - center < distance ? second : node + 1;
  }
  return {node->first, node->last};
}

void MomentTree::cover(std::size_t stratum, RowRange rows, double center, double widest,
                       std::vector<Atoms>& atoms, std::vector<RowRange>& leftOver) const {
  const auto visit = [&](const auto& self, std::size_t index) -> void {
    const Node& node = nodes_[index];
    const RowRange shared{std::max<Index>(rows.first, node.first),
                          std::min<Index>(rows.last, node.last)};
    if (shared.size() <= 0) return;
    if (shared.size() == node.last - node.first && (!node.interpolated || node.width <= widest)) {
      const PerAtom* numbers = &numbers_[index * (1 + products_)];
      const PerAtom* ofRows = numbers + 1 + moments_;
      atoms.push_back({node.low - center, numbers, numbers + 1, ofRows,
                       holdsClusters_ ? ofRows + squares_ : nullptr});
    } else if (node.secondHalf == 0) {
      leftOver.push_back(shared);
    } else {
      self(self, index + 1);
      self(self, node.secondHalf);
    }
  };
  visit(visit, roots_[stratum]);
}

}  // namespace kinscope
