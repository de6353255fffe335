#include "core/mobility/unit_counts.h"

#include <algorithm>
#include <numeric>

#include "core/base/error.h"

namespace kinscope {

void requireTwoClusters(const Sampling& sampling) {
  if (!sampling.clusters || sampling.degreesOfFreedom(0) >= 1) return;
  throw Error("Clustered errors need at least two clusters{}, but the sample has one.",
              sampling.strata ? " in some stratum" : "");
}

std::size_t unitsHolding(std::span<const Row> rows, const Sampling& sampling) {
  if (!sampling.clusters) return rows.size();
  std::vector<bool> held(sampling.clusters->count);
  for (const Row row : rows) held[sampling.clusters->codes[row]] = true;
  return std::count(held.begin(), held.end(), true);
}

double unitsSharing(std::span<const Row> rows, std::span<const double> amounts,
                    const Sampling& sampling) {
  const std::optional<Groups>& clusters = sampling.clusters;
  Vector held = Vector::Zero(static_cast<Index>(clusters ? clusters->count : rows.size()));
  for (Index k = 0; k < std::ssize(rows); ++k) {
    held[clusters ? clusters->codes[rows[k]] : k] +=
        sampling.weight(rows[k]) * (amounts.empty() ? 1 : amounts[k]);
  }
  return 1 / (held / held.sum()).squaredNorm();
}

// With h a unit's share of the standardised covariance, the entries' variances sum to
// sum(h^2) - q / units. A Wishart's sum to q (q + 1) / degrees.
double wishartDegrees(const Scores& scores, const Matrix& covariance, const UnitTotals& units,
                      Progress& progress) {
  const Matrix inverse =
      solvePositiveDefinite(covariance, Matrix::Identity(scores.width, scores.width))
          .value_or(Matrix());
  if (inverse.size() == 0) return kInfinity;
  std::vector<double> squares(units.chunks()), counts(units.chunks());
  const auto use = [&](std::size_t chunk, std::size_t, const Eigen::Ref<const Matrix>& totals) {
    const Vector shares = (totals * inverse).cwiseProduct(totals).rowwise().sum();
    squares[chunk] += shares.squaredNorm();
    counts[chunk] += static_cast<double>((shares.array() > 0).count());
  };
  units.visit(scores, use, progress);
  const auto q = static_cast<double>(scores.width);
  const double noise = std::accumulate(squares.begin(), squares.end(), 0.0) -
                       q / std::accumulate(counts.begin(), counts.end(), 0.0);
  return noise > 0 ? q * (q + 1) / noise : kInfinity;
}

}  // namespace kinscope
