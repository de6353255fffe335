#include "core/stats/covariance.h"

#include <cmath>

#include "core/stats/resampler.h"
#include "core/stats/unit_sums.h"

namespace kinscope {
namespace {

void addSquares(std::vector<Matrix>& sums, const Eigen::Ref<const Matrix>& rows, double weight) {
  Index first = 0;
  for (Matrix& sum : sums) {
    const auto part = rows.middleCols(first, sum.cols());
    sum.noalias() += weight * (part.transpose() * part);
    first += sum.cols();
  }
}

void addOneWay(std::vector<Matrix>& result, const Scores& scores, const OneWay& part,
               Progress& progress) {
  const Sampling& sampling = part.sampling;
  const bool scaled = sampling.strata || (sampling.counts && !sampling.clusters);
  // Each chunk holds its own sums, so large ones get fewer chunks.
  const UnitTotals units(sampling.rows, sampling.clusters,
                         scores.width > 200 || stratumCount(sampling) > 200 ? 8 : 64);
  std::vector<Matrix> zeros = result;
  for (Matrix& zero : zeros) zero.setZero();
  std::vector squares(units.chunks(), zeros);
  std::vector<Matrix> sums(units.chunks(), Matrix::Zero(stratumCount(sampling), scores.width));
  const auto use = [&](std::size_t chunk, std::size_t first,
                       const Eigen::Ref<const Matrix>& totals) {
    if (!scaled) return addSquares(squares[chunk], totals, part.weight);
    Matrix weighed = totals;
    for (Index i = 0; i < totals.rows(); ++i) {
      weighed.row(i) *= std::sqrt(unitFactor(sampling, first + i));
      if (sampling.strata) sums[chunk].row(sampling.strata->ofCluster[first + i]) += totals.row(i);
    }
    addSquares(squares[chunk], weighed, part.weight);
  };
  progress.begin("Standard errors", sampling.rows);
  units.visit(scores, use, progress);
  for (std::size_t chunk = 0; chunk < units.chunks(); ++chunk) {
    for (std::size_t g = 0; g < result.size(); ++g) result[g] += squares[chunk][g];
    if (chunk > 0) sums[0] += sums[chunk];
  }
  if (!sampling.strata) return;
  scaleForCentring(sums[0], sampling);
  addSquares(result, sums[0], -part.weight);
}

}  // namespace

std::vector<Matrix> covariancesOf(const Scores& scores, const std::vector<Index>& sizes,
                                  const Sampling& sampling, Progress& progress) {
  std::vector<Matrix> result;
  result.reserve(sizes.size());
  for (const Index size : sizes) result.emplace_back(Matrix::Zero(size, size));
  if (sampling.replicates) {
    const Resampler resampler(sampling);
    addSquares(result, resampler.shifts(scores, progress), sampling.replicates->scale);
    return result;
  }
  for (const OneWay& part : oneWayParts(sampling)) addOneWay(result, scores, part, progress);
  return result;
}

Matrix covarianceOf(const Scores& scores, const Sampling& sampling, Progress& progress) {
  return covariancesOf(scores, {scores.width}, sampling, progress).front();
}

}  // namespace kinscope
