#include "core/mobility/window.h"

#include <algorithm>

#include "core/base/prefetch.h"
#include "core/mobility/atom_sums.h"
#include "core/mobility/row_block.h"

namespace kinscope {
namespace {

// A window's few rows and atoms lie far apart, so most of its time would go on waiting for each.
void fetchAhead(const SortedSample& sample, const Window::Part& part) {
  for (const MomentTree::Atoms& run : part.atoms) {
    prefetch(run.offsets, run.ofRows + 1);
    if (run.ofClusters != nullptr) prefetch(run.ofClusters, run.ofClusters + 1);
  }
  for (const RowRange rows : part.leftOver) {
    const Index count = std::min(rows.size(), RowBlock::kMostRows);
    const auto fetch = [&](const auto* column) {
      prefetch(column + rows.first, column + rows.first + count);
    };
    if (!sample.clusters.empty()) fetch(sample.clusters.data());
    fetch(sample.weights.data());
    fetch(sample.by.data());
    for (Index a = 0; a < sample.variables(); ++a) fetch(sample.values.col(a).data());
  }
}

}  // namespace

Window::Window(const SortedSample& sample, const MomentTree* tree, const Neighbourhood& place,
               const ClusterCells* cells)
    : sample_(&sample), tree_(tree), cells_(cells), place_(place) {
  parts_.reserve(sample.strata.size());
  for (std::size_t s = 0; s < sample.strata.size(); ++s) {
    Part part{.stratum = &sample.strata[s]};
    locate(part, s);
    if (part.rows.size() <= 0) continue;
    if (tree != nullptr) fetchAhead(sample, part);
    parts_.push_back(std::move(part));
  }
  for (Part& part : parts_) sumMoments(part);
  std::erase_if(parts_, [](const Part& part) { return part.count <= 0; });
}

void Window::locate(Part& part, std::size_t stratum) const {
  if (place_.dimensions == 0) {
    part.rows = part.stratum->rows;
    part.leftOver = {part.rows};
    return;
  }
  // The margin keeps rounding from letting in rows on the very edge, whose weight is zero.
  const double reach = kernelReach(place_.kernel) * (1 - 1e-12);
  if (place_.dimensions == 2 &&
      std::max(part.stratum->secondLow - place_.center[1],
               place_.center[1] - part.stratum->secondHigh) >= reach * place_.bandwidth[1]) {
    return;
  }
  const double* z = sample_->by.data();
  const double center = place_.center[0], bandwidth = place_.bandwidth[0];
  const auto firstBeyond = [&](double distance) {
    const RowRange rows =
        tree_ != nullptr ? tree_->leafAt(stratum, center, distance) : part.stratum->rows;
    if (rows.size() <= RowBlock::kMostRows) prefetch(z + rows.first, z + rows.last);
    return std::partition_point(z + rows.first, z + rows.last,
                                [&](double value) { return value - center < distance; }) -
           z;
  };
  part.rows = {firstBeyond(-reach * bandwidth), firstBeyond(reach * bandwidth)};
  if (tree_ == nullptr) {
    part.leftOver = {part.rows};
    return;
  }
  // Atoms need a polynomial. The triangle is one on each side, and the Gaussian is within 1e-9 of
  // one over half a bandwidth.
  const double widest = place_.kernel == Kernel::Gaussian ? bandwidth / 2 : kInfinity;
  const Index peak = place_.kernel == Kernel::Triangle ? firstBeyond(0) : part.rows.last;
  part.atoms.reserve(16);
  for (const RowRange side : {RowRange{part.rows.first, peak}, RowRange{peak, part.rows.last}}) {
    tree_->cover(stratum, side, center, widest, part.atoms, part.leftOver);
  }
}

void Window::sumMoments(Part& part) const {
  const Index p = sample_->variables(), terms = 1 + place_.dimensions;
  Matrix sums = Matrix::Zero(pairCount(p), pairCount(terms));
  part.count = part.rows.size();
  double open = 0;
  for (const RowRange rows : part.leftOver) {
    forEachBlock(*sample_, place_, rows, [&](const RowBlock& block) {
      const double* weights = block.weights().data();
      block.addMoments(sums);
      part.squaredWeights += block.dot(block.weights(), weights);
      if (treeHoldsClusters())
        part.squaredClusterWeights += block.clusterSquares(block.weights(), open);
      if (terms == 3) part.count -= std::count(weights, weights + block.rows().size(), 0.0);
    });
  }
  if (!part.atoms.empty()) addAtomMoments(place_, part, sums);
  const auto pairOf = [](Index a, Index b) { return pairCount(std::max(a, b)) + std::min(a, b); };
  part.moments.resize(p * terms, p * terms);
  for (Index j = 0; j < terms; ++j) {
    for (Index i = 0; i < terms; ++i) {
      for (Index b = 0; b < p; ++b) {
        for (Index a = 0; a < p; ++a) {
          part.moments(i * p + a, j * p + b) = sums(pairOf(a, b), pairOf(i, j));
        }
      }
    }
  }
}

double Window::localRow(Index row, double* variables) const {
  double weight = sample_->weights[row];
  for (Index d = -1; d < place_.dimensions; ++d) {
    const double u = d < 0 ? 1 : (sample_->by(row, d) - place_.center[d]) / place_.unit[d];
    if (d >= 0) applyKernel(place_.kernel, place_.bandwidth[d] / place_.unit[d], {&u, 1}, &weight);
    for (Index a = 0; a < sample_->variables(); ++a) *variables++ = u * sample_->values(row, a);
  }
  return weight;
}

}  // namespace kinscope
