#include "core/stats/support.h"

#include <algorithm>

#include "core/stats/distributions.h"
#include "core/stats/vectorized.h"

namespace kinscope {
namespace {

constexpr std::size_t kManyUnits = 50'000;

Vector effectiveIn(const std::optional<Groups>& clusters, const Scores& loadings,
                   const Sampling& sampling, Progress& progress) {
  const Scores squares{loadings.width, [&](std::span<const Row> rows, Matrix& block) {
                         loadings.fill(rows, block);
                         block = block.array().square();
                         for (Index i = 0; sampling.counts && i < block.rows(); ++i) {
                           block.row(i) /= sampling.weights[rows[i]];
                         }
                       }};
  const UnitTotals units(sampling.rows, clusters, 64);
  std::vector<Matrix> sums(units.chunks(), Matrix::Zero(loadings.width, 2));
  const auto use = [&](std::size_t chunk, std::size_t first,
                       const Eigen::Ref<const Matrix>& totals) {
    sums[chunk].col(0) += totals.colwise().sum();
    if (clusters || !sampling.counts) {
      sums[chunk].col(1) += totals.colwise().squaredNorm();
      return;
    }
    for (Index i = 0; i < totals.rows(); ++i) {
      sums[chunk].col(1) += totals.row(i).cwiseAbs2() / sampling.weights[first + i];
    }
  };
  progress.begin("Standard errors", sampling.rows);
  units.visit(squares, use, progress);
  for (std::size_t chunk = 1; chunk < sums.size(); ++chunk) sums[0] += sums[chunk];
  return sums[0].col(0).array().square() / sums[0].col(1).array();
}

constexpr Index kLoadingsAtOnce = 32;

// A panel of estimates' sums over the units so far, and over the rows of the unit at hand.
struct LoadingSums {
  double open[kLoadingsAtOnce] = {}, first[kLoadingsAtOnce] = {}, second[kLoadingsAtOnce] = {};
};

// `map` has the panel's loadings for each column of the entries. A row's squares are multiplied by
// its scale, and its unit's total's square by its `closing`, which is 0 unless it is the last.
KINSCOPE_VECTORIZED void addLoadings(const ScoreEntries::Entry* entries, std::size_t perRow,
                                     const double* map, std::span<const double> scales,
                                     const double* closings, LoadingSums& all) {
  LoadingSums sums = all;
  for (std::size_t i = 0; i < scales.size(); ++i) {
    double loadings[kLoadingsAtOnce] = {};
    for (std::size_t k = 0; k < perRow; ++k, ++entries) {
      const double* column = map + entries->column * kLoadingsAtOnce;
      KINSCOPE_UNROLLED
      for (Index j = 0; j < kLoadingsAtOnce; ++j) loadings[j] += entries->value * column[j];
    }
    const double scale = scales[i], closing = closings[i], stays = closing > 0 ? 0 : 1;
    for (Index j = 0; j < kLoadingsAtOnce; ++j) {
      const double square = scale * loadings[j] * loadings[j], total = sums.open[j] + square;
      sums.first[j] += square;
      sums.second[j] += closing * total * total;
      sums.open[j] = stays * total;
    }
  }
  all = sums;
}

Vector effectiveIn(const std::optional<Groups>& clusters, const ScoreEntries& rows,
                   const Matrix& map, const Sampling& sampling, Progress& progress) {
  const std::vector<Matrix> panels = panelsOf(map, kLoadingsAtOnce);
  const UnitTotals units(sampling.rows, clusters, 64);
  std::vector sums(units.chunks(), std::vector<LoadingSums>(panels.size()));
  const auto add = [&](const UnitTotals::Block& block) {
    const std::vector<ScoreEntries::Entry> entries = rows.of(block.rows);
    std::vector<double> scales(block.rows.size(), 1),
        closings(block.ends.begin(), block.ends.end());
    for (std::size_t i = 0; sampling.counts && i < scales.size(); ++i) {
      scales[i] = 1 / sampling.weights[block.rows[i]];
      if (!clusters) closings[i] = scales[i];
    }
    for (std::size_t p = 0; p < panels.size(); ++p) {
      addLoadings(entries.data(), rows.perRow, panels[p].data(), scales, closings.data(),
                  sums[block.chunk][p]);
    }
  };
  progress.begin("Standard errors", sampling.rows);
  units.forEachBlock(add, progress);
  Vector first = Vector::Zero(map.cols()), second = first;
  for (const std::vector<LoadingSums>& chunk : sums) {
    for (Index j = 0; j < map.cols(); ++j) {
      first[j] += chunk[j / kLoadingsAtOnce].first[j % kLoadingsAtOnce];
      second[j] += chunk[j / kLoadingsAtOnce].second[j % kLoadingsAtOnce];
    }
  }
  return first.array().square() / second.array();
}

}  // namespace

Vector effectiveUnits(const ScoreEntries& rows, const Matrix& map, const Sampling& sampling,
                      Progress& progress) {
  Vector units = effectiveIn(sampling.clusters, rows, map, sampling, progress);
  if (!sampling.secondClusters) return units;
  return units.cwiseMin(effectiveIn(sampling.secondClusters, rows, map, sampling, progress));
}

Vector effectiveUnits(const Scores& loadings, const Sampling& sampling, Progress& progress) {
  // Visiting rows cluster by cluster is slow. The effective rows over the size of the largest
  // cluster are a lower bound, which in a register is high enough to settle the matter.
  if (sampling.clusters && !sampling.secondClusters && !sampling.counts &&
      sampling.units() > kManyUnits) {
    std::vector<Row> sizes(sampling.units());
    for (const Code code : sampling.clusters->codes) ++sizes[code];
    Vector bound =
        effectiveIn(std::nullopt, loadings, sampling, progress) / std::ranges::max(sizes);
    if (bound.minCoeff() > 100.0 * static_cast<double>(loadings.width)) return bound;
  }
  Vector units = effectiveIn(sampling.clusters, loadings, sampling, progress);
  if (!sampling.secondClusters) return units;
  return units.cwiseMin(effectiveIn(sampling.secondClusters, loadings, sampling, progress));
}

// As for a mean of that many units, where the statistic is Hotelling's T².
double expectedSize(double restrictions, double units, double degrees, double factor) {
  const double left = units - restrictions;
  if (!(left > 0.01)) return 1;
  const double critical = fCritical(0.95, restrictions, degrees) * factor;
  return fPValue(critical * left / units, restrictions, left);
}

// A covariance of two estimates rests on about three times the units of a variance, as the fourth
// moments of the normal distribution have it, and on no more than there are.
double expectedJointSize(const Vector& units, double degrees, double factor) {
  const auto restrictions = static_cast<double>(units.size());
  const double own = restrictions / units.cwiseInverse().sum();
  const double shared = std::min(3 * own, std::max(own, degrees + 1));
  const double mean = (restrictions + 1) / (2 / own + (restrictions - 1) / shared);
  return expectedSize(restrictions, mean, degrees, factor);
}

}  // namespace kinscope
