#include "core/mobility/moment_tree.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/parallel.h"

namespace kinscope {
namespace {

constexpr std::size_t kChebyshevPoints = 9;
using PerPoint = std::array<double, kChebyshevPoints>;

struct ChebyshevBasis {
  PerPoint points{};  // on [0, 1]
  PerPoint scales{};

  ChebyshevBasis() {
    for (std::size_t j = 0; j < kChebyshevPoints; ++j) {
      points[j] = 0.5 - 0.5 * std::cos(std::numbers::pi * j / (kChebyshevPoints - 1));
    }
    scales.fill(1);
    const PerPoint unscaled = [&] {
      PerPoint own{};
      for (std::size_t j = 0; j < kChebyshevPoints; ++j) own[j] = lagrange(points[j])[j];
      return own;
    }();
    for (std::size_t j = 0; j < kChebyshevPoints; ++j) scales[j] = 1 / unscaled[j];
  }

  PerPoint lagrange(double t) const {
    PerPoint values = scales;
    double before = 1, after = 1;
    for (std::size_t j = 0; j < kChebyshevPoints; ++j) {
      const std::size_t mirrored = kChebyshevPoints - 1 - j;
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

Index productCount(const SortedSample& sample) {
  return pairCount(sample.variables()) * (1 + pairCount(sample.instruments));
}

void rowProducts(const SortedSample& sample, Index row, double* out) {
  const Index pairs = pairCount(sample.variables());
  double* next = out;
  for (Index b = 0; b < sample.variables(); ++b) {
    const double weighted = sample.weights[row] * sample.values(row, b);
    for (Index a = 0; a <= b; ++a) *next++ = weighted * sample.values(row, a);
  }
  for (Index instruments = 0; instruments < pairCount(sample.instruments); ++instruments) {
    for (Index pair = 0; pair < pairs; ++pair) *next++ = out[instruments] * out[pair];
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
  return sample.by.cols() == 1 && sample.rows() >= 10000 && productCount(sample) <= 1000;
}

MomentTree::MomentTree(const SortedSample& sample, Progress& progress)
    : size_(productCount(sample)), roots_(sample.strata.size()) {
  parallelFor(roots_.size(), [&](std::size_t s) {
    progress.check();
    roots_[s] = build(sample, sample.strata[s].rows);
  });
}

void MomentTree::absorb(Node& node, double offset, const double* products) const {
  if (!node.interpolated) {
    node.offsets.push_back(offset);
    node.products.insert(node.products.end(), products, products + size_);
    return;
  }
  double* target = node.products.data();
  for (const double share : chebyshev().lagrange(offset / node.width)) {
    for (Index k = 0; k < size_; ++k) *target++ += share * products[k];
  }
}

MomentTree::Node MomentTree::build(const SortedSample& sample, RowRange rows) const {
  const double* z = sample.by.data();
  Node node{.rows = rows, .low = z[rows.first], .width = z[rows.last - 1] - z[rows.first]};
  // Leaves grow with the atoms, which keeps the tree to a few numbers per row.
  if (node.width > 0 && rows.size() > std::max<Index>(64, 8 * size_)) {
    const Index middle = middleOf(z, rows);
    node.halves.push_back(build(sample, {rows.first, middle}));
    node.halves.push_back(build(sample, {middle, rows.last}));
  }
  std::size_t atoms = node.halves.empty() && node.width > 0 ? kChebyshevPoints : 0;
  for (const Node& half : node.halves) atoms += half.offsets.size();
  node.interpolated = atoms >= kChebyshevPoints;
  if (node.interpolated) {
    for (const double point : chebyshev().points) node.offsets.push_back(point * node.width);
    node.products.resize(kChebyshevPoints * size_);
  }

  for (const Node& half : node.halves) {
    for (std::size_t j = 0; j < half.offsets.size(); ++j) {
      absorb(node, half.low - node.low + half.offsets[j], &half.products[j * size_]);
    }
  }
  if (!node.halves.empty()) return node;
  std::vector<double> products(size_), tied(size_);
  for (Index row = rows.first; row < rows.last; ++row) {
    rowProducts(sample, row, products.data());
    for (Index k = 0; k < size_; ++k) tied[k] += products[k];
    if (row + 1 < rows.last && z[row + 1] == z[row]) continue;
    absorb(node, z[row] - node.low, tied.data());
    std::fill(tied.begin(), tied.end(), 0);
  }
  return node;
}

void MomentTree::cover(std::size_t stratum, RowRange rows, double center, double widest,
                       std::vector<Atom>& atoms, std::vector<RowRange>& leftOver) const {
  const auto visit = [&](const auto& self, const Node& node) -> void {
    const RowRange shared{std::max(rows.first, node.rows.first),
                          std::min(rows.last, node.rows.last)};
    if (shared.size() <= 0) return;
    if (shared.size() == node.rows.size() && (!node.interpolated || node.width <= widest)) {
      for (std::size_t j = 0; j < node.offsets.size(); ++j) {
        atoms.push_back({node.low - center + node.offsets[j], &node.products[j * size_]});
      }
    } else if (node.halves.empty()) {
      leftOver.push_back(shared);
    } else {
      for (const Node& half : node.halves) self(self, half);
    }
  };
  visit(visit, roots_[stratum]);
}

}  // namespace kinscope
