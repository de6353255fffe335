#include "core/stats/covariance.h"

#include <cmath>
#include <numeric>

#include "core/data/joint_groups.h"
#include "core/stats/resampler.h"

namespace kinscope {
namespace {

// A covariance is a weighted sum of these: one, or three with two-way clusters.
struct OneWay {
  Sampling sampling;
  double weight = 1;
};

std::vector<OneWay> oneWayParts(const Sampling& sampling) {
  if (!sampling.clusters || !sampling.secondClusters) return {{sampling}};
  const auto asColumn = [](const Groups& groups) {
    return Column::numeric("", std::vector<double>(groups.codes.begin(), groups.codes.end()));
  };
  const auto part = [&](const Groups& groups, double sign) {
    const auto count = static_cast<double>(groups.count);
    return OneWay{{.rows = sampling.rows, .clusters = groups}, sign * count / (count - 1)};
  };
  const std::vector both = {asColumn(*sampling.clusters), asColumn(*sampling.secondClusters)};
  return {part(*sampling.clusters, 1), part(*sampling.secondClusters, 1),
          part(jointGroups(both), -1)};
}

// What the square of a unit's total is multiplied by.
double unitFactor(const Sampling& sampling, std::size_t unit) {
  if (!sampling.strata)
    return sampling.counts && !sampling.clusters ? 1 / sampling.weights[unit] : 1;
  const auto count =
      static_cast<double>(sampling.strata->clusters[sampling.strata->ofCluster[unit]]);
  return count > 1 ? count / (count - 1) : 1;
}

Index stratumCount(const Sampling& sampling) {
  return sampling.strata ? std::ssize(sampling.strata->clusters) : 0;
}

// Scales each stratum's sum of totals, so that its square is what centring takes away.
void scaleForCentring(Matrix& stratumSums, const Sampling& sampling) {
  for (Index h = 0; sampling.strata && h < stratumSums.rows(); ++h) {
    const auto count = static_cast<double>(sampling.strata->clusters[h]);
    stratumSums.row(h) *= count > 1 ? 1 / std::sqrt(count - 1) : 0;
  }
}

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

Matrix sparseOneWay(const std::vector<SparseScores>& columns, const Sampling& sampling) {
  struct Entry {
    Code column = 0;
    double total = 0;
  };
  const auto unitOf = [&](Row row) -> std::size_t {
    return sampling.clusters ? sampling.clusters->codes[row] : row;
  };
  std::vector<std::size_t> starts(sampling.units() + 1);
  for (const SparseScores& column : columns) {
    for (const Row row : column.rows) ++starts[unitOf(row) + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Entry> entries(starts.back());
  std::vector<std::size_t> ends = starts;
  for (Code j = 0; j < std::ssize(columns); ++j) {
    for (std::size_t i = 0; i < columns[j].rows.size(); ++i) {
      const std::size_t unit = unitOf(columns[j].rows[i]);
      if (ends[unit] == starts[unit] || entries[ends[unit] - 1].column != j) {
        entries[ends[unit]++].column = j;
      }
      entries[ends[unit] - 1].total += columns[j].values[i];
    }
  }
  std::vector<Matrix> result = {Matrix::Zero(std::ssize(columns), std::ssize(columns))};
  Matrix sums = Matrix::Zero(stratumCount(sampling), std::ssize(columns));
  for (std::size_t unit = 0; unit < sampling.units(); ++unit) {
    const std::span<const Entry> own(entries.data() + starts[unit], entries.data() + ends[unit]);
    for (const Entry& a : own) {
      const double weighed = a.total * unitFactor(sampling, unit);
      for (const Entry& b : own) result[0](b.column, a.column) += weighed * b.total;
      if (sampling.strata) sums(sampling.strata->ofCluster[unit], a.column) += a.total;
    }
  }
  scaleForCentring(sums, sampling);
  if (sampling.strata) addSquares(result, sums, -1);
  return result[0];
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

Matrix covarianceOf(const std::vector<SparseScores>& columns, const Sampling& sampling) {
  std::vector<Matrix> result = {Matrix::Zero(std::ssize(columns), std::ssize(columns))};
  if (!sampling.replicates) {
    for (const OneWay& part : oneWayParts(sampling)) {
      result[0] += part.weight * sparseOneWay(columns, part.sampling);
    }
    return result[0];
  }
  const std::vector<Numbers>& replicates = sampling.replicates->weights;
  Matrix shifts = Matrix::Zero(std::ssize(replicates), std::ssize(columns));
  parallelFor(columns.size(), [&](std::size_t j) {
    for (Index r = 0; r < shifts.rows(); ++r) {
      for (std::size_t i = 0; i < columns[j].rows.size(); ++i) {
        const Row row = columns[j].rows[i];
        shifts(r, j) += (replicates[r][row] / sampling.weights[row] - 1) * columns[j].values[i];
      }
    }
  });
  addSquares(result, shifts, sampling.replicates->scale);
  return result[0];
}

}  // namespace kinscope
