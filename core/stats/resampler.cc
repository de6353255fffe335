#include "core/stats/resampler.h"

#include <algorithm>

#include "core/stats/random.h"
#include "core/stats/vectorized.h"

namespace kinscope {
namespace {

constexpr std::size_t kMostCountBytes = 512U << 20;
constexpr Index kPanel = 32;  // sums that stay in registers

// sums += the units' totals times their multipliers, in a panel of kPanel totals per unit.
KINSCOPE_VECTORIZED void addMultiples(const double* totals, const double* multipliers, Index units,
                                      double* sums) {
  double held[kPanel] = {};
  for (Index unit = 0; unit < units; ++unit, totals += kPanel) {
    KINSCOPE_UNROLLED
    for (Index j = 0; j < kPanel; ++j) held[j] += multipliers[unit] * totals[j];
  }
  for (Index j = 0; j < kPanel; ++j) sums[j] += held[j];
}

KINSCOPE_VECTORIZED void scaleCounts(const std::uint8_t* counts, const double* scales, Index units,
                                     double* multipliers) {
  for (Index i = 0; i < units; ++i) multipliers[i] = counts[i] * scales[i] - 1;
}

}  // namespace

Resampler::Resampler(Sampling sampling, std::uint32_t position)
    : sampling_(std::move(sampling)),
      firstStream_(std::uint64_t{position} << 32),
      unitsOfStrata_(sampling_.strata
                         ? Groups{sampling_.strata->ofCluster, sampling_.strata->clusters.size()}
                         : Groups()) {}

std::size_t Resampler::draws() const {
  return sampling_.replicates ? sampling_.replicates->weights.size()
                              : sampling_.bootstrap.value().draws;
}

void Resampler::countUnits(std::size_t draw, std::span<std::uint8_t> counts) const {
  Random random(sampling_.bootstrap.value().seed, firstStream_ + draw);
  std::fill(counts.begin(), counts.end(), 0);
  if (!sampling_.strata) return random.tally(counts);
  for (std::size_t h = 0; h < unitsOfStrata_.count(); ++h) {
    const std::span<const Row> units = unitsOfStrata_[h];
    const std::size_t all = sampling_.strata->clusters[h];
    if (units.empty()) continue;
    if (all == 1) counts[units[0]] = random.chance(0.5) ? 2 : 0;
    for (std::size_t pick = 1; pick < all; ++pick) {
      if (const std::size_t unit = random.below(all); unit < units.size()) ++counts[units[unit]];
    }
  }
}

double Resampler::unitScale(std::size_t unit) const {
  return sampling_.strata ? sampling_.strata->factorOf(unit) : 1;
}

std::vector<double> Resampler::multipliers(std::size_t draw) const {
  std::vector<double> result(sampling_.rows);
  if (sampling_.replicates) {
    const Numbers& weights = sampling_.replicates->weights[draw];
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = weights[i] / sampling_.weights[i];
    return result;
  }
  std::vector<std::uint8_t> counts(sampling_.units());
  countUnits(draw, counts);
  for (std::size_t i = 0; i < result.size(); ++i) {
    const std::size_t unit = sampling_.clusters ? sampling_.clusters->codes[i] : i;
    result[i] = counts[unit] * unitScale(unit);
  }
  return result;
}

Matrix Resampler::replicateShifts(const Scores& scores, Progress& progress) const {
  const std::vector<Numbers>& replicates = sampling_.replicates.value().weights;
  const UnitTotals rows(sampling_.rows, std::nullopt, 8);
  std::vector<Matrix> sums(rows.chunks(), Matrix::Zero(std::ssize(replicates), scores.width));
  const auto use = [&](std::size_t chunk, std::size_t first,
                       const Eigen::Ref<const Matrix>& block) {
    Matrix changes(block.rows(), std::ssize(replicates));
    for (Index r = 0; r < changes.cols(); ++r) {
      for (Index i = 0; i < changes.rows(); ++i) {
        changes(i, r) = replicates[r][first + i] / sampling_.weights[first + i] - 1;
      }
    }
    sums[chunk].noalias() += changes.transpose() * block;
  };
  progress.begin("Replicate weights", sampling_.rows);
  rows.visit(scores, use, progress);
  for (std::size_t chunk = 1; chunk < sums.size(); ++chunk) sums[0] += sums[chunk];
  return sums[0];
}

Matrix Resampler::shifts(const Scores& scores, Progress& progress) const {
  if (sampling_.replicates) return replicateShifts(scores, progress);
  const std::size_t units = sampling_.units();
  const std::size_t batch = std::clamp<std::size_t>(kMostCountBytes / units, 1, 1000);
  const UnitTotals totals(sampling_.rows, sampling_.clusters, 8);
  const Index padded = (scores.width + kPanel - 1) / kPanel * kPanel;
  Matrix result(static_cast<Index>(draws()), scores.width);
  std::vector<std::vector<std::uint8_t>> counts;
  progress.begin("Bootstrap", (draws() + batch - 1) / batch * sampling_.rows);
  for (std::size_t done = 0; done < draws(); done += batch) {
    counts.resize(std::min(batch, draws() - done));
    parallelFor(counts.size(), [&](std::size_t d) {
      progress.check();
      counts[d].resize(units);
      countUnits(done + d, counts[d]);
    });
    std::vector<Matrix> sums(totals.chunks(), Matrix::Zero(padded, std::ssize(counts)));
    const auto use = [&](std::size_t chunk, std::size_t first,
                         const Eigen::Ref<const Matrix>& block) {
      const std::vector<Matrix> panels = panelsOf(block, kPanel);
      Vector scales(block.rows()), multipliers(block.rows());
      for (Index i = 0; i < scales.size(); ++i) scales[i] = unitScale(first + i);
      for (Index d = 0; d < std::ssize(counts); ++d) {
        scaleCounts(counts[d].data() + first, scales.data(), scales.size(), multipliers.data());
        for (Index p = 0; p < std::ssize(panels); ++p) {
          addMultiples(panels[p].data(), multipliers.data(), scales.size(),
                       &sums[chunk](p * kPanel, d));
        }
      }
    };
    totals.visit(scores, use, progress);
    for (std::size_t chunk = 1; chunk < sums.size(); ++chunk) sums[0] += sums[chunk];
    result.middleRows(static_cast<Index>(done), std::ssize(counts)) =
        sums[0].topRows(scores.width).transpose();
  }
  return result;
}

Matrix Resampler::covariance(const Matrix& drawn, const Vector& estimates) const {
  Matrix present = Matrix::Zero(drawn.rows(), drawn.cols()), gaps = present;
  for (Index j = 0; j < drawn.cols(); ++j) {
    for (Index d = 0; d < drawn.rows(); ++d) {
      if (!std::isfinite(drawn(d, j) - estimates[j])) continue;
      present(d, j) = 1;
      gaps(d, j) = drawn(d, j) - estimates[j];
    }
  }
  const Matrix pairs = present.transpose() * present, sums = gaps.transpose() * present;
  Matrix result = gaps.transpose() * gaps;
  const auto all = static_cast<double>(drawn.rows());
  for (Index j = 0; j < result.cols(); ++j) {
    for (Index i = 0; i < result.rows(); ++i) {
      const double n = pairs(i, j);
      if (2 * n < all || n < 2) {
        result(i, j) = kMissing;
      } else if (sampling_.replicates) {
        result(i, j) *= sampling_.replicates->scale * all / n;
      } else {
        result(i, j) = (result(i, j) - sums(i, j) * sums(j, i) / n) / (n - 1);
      }
    }
  }
  return result;
}

}  // namespace kinscope
