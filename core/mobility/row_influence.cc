#include "core/mobility/row_influence.h"

#include <algorithm>

namespace kinscope {

InfluenceCovariance SamplingUnits::covariance(std::span<const Influence> statistics) const {
  const Index count = std::ssize(statistics);
  const Index rows = std::ssize(statistics.front());
  Matrix totals = Matrix::Zero(clusters_ ? static_cast<Index>(clusters_->count) : 0, count);
  for (Index j = 0; clusters_ && j < count; ++j) {
    for (Index row = 0; row < rows; ++row) {
      totals(unitOf(row), j) += weightOf(row) * statistics[j][row];
    }
  }
  // The units' scores, a few at a time.
  const auto forEachBlock = [&](const auto& use) {
    constexpr Index kBlock = 1024;
    const Index units = clusters_ ? totals.rows() : rows;
    Matrix block;
    for (Index first = 0; first < units; first += kBlock) {
      block.resize(std::min(kBlock, units - first), count);
      for (Index j = 0; j < count; ++j) {
        for (Index i = 0, unit = first; i < block.rows(); ++i, ++unit) {
          block(i, j) = clusters_ ? totals(unit, j) : weightOf(unit) * statistics[j][unit];
        }
      }
      use(block);
    }
  };
  InfluenceCovariance result{Matrix::Zero(count, count)};
  forEachBlock([&](const Matrix& block) { result.matrix += block.transpose() * block; });
  const Matrix inverse =
      solvePositiveDefinite(result.matrix, Matrix::Identity(count, count)).value_or(Matrix());
  if (inverse.size() == 0) return result;

  // With h a unit's share of the standardised covariance, the entries' variances sum to
  // sum(h^2) - q / units. A Wishart's sum to q (q + 1) / degrees.
  double squares = 0;
  double units = 0;
  forEachBlock([&](const Matrix& block) {
    const Vector shares = (block * inverse).cwiseProduct(block).rowwise().sum();
    squares += shares.squaredNorm();
    units += static_cast<double>((shares.array() > 0).count());
  });
  const auto q = static_cast<double>(count);
  if (const double noise = squares - q / units; noise > 0) result.degrees = q * (q + 1) / noise;
  return result;
}

std::size_t SamplingUnits::count(std::span<const Row> rows) const {
  if (!clusters_) return rows.size();
  std::vector<bool> held(clusters_->count);
  for (const Row row : rows) held[unitOf(row)] = true;
  return std::count(held.begin(), held.end(), true);
}

double SamplingUnits::effectiveCount(std::span<const Row> rows,
                                     std::span<const double> amounts) const {
  Vector held = Vector::Zero(static_cast<Index>(clusters_ ? clusters_->count : rows.size()));
  for (std::size_t k = 0; k < rows.size(); ++k) {
    held[unitOf(clusters_ ? rows[k] : k)] += weightOf(rows[k]) * amounts[k];
  }
  return 1 / (held / held.sum()).squaredNorm();
}

}  // namespace kinscope
