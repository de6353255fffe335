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

// The totals of some consecutive units, each unit's in the order of their columns.
class SparseTotals {
 public:
  struct Entry {
    Code column = 0;
    double total = 0;
  };

  // units[j][i] is the unit of columns[j].rows[i].
  SparseTotals(const std::vector<SparseScores>& columns, const std::vector<std::vector<Row>>& units,
               std::size_t first, std::size_t count)
      : starts_(count + 1) {
    for (const std::vector<Row>& own : units) {
      for (const Row unit : own) {
        if (unit - first < count) ++starts_[unit - first + 1];
      }
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    entries_.resize(starts_.back());
    ends_ = starts_;
    for (Code j = 0; j < std::ssize(columns); ++j) {
      for (std::size_t i = 0; i < units[j].size(); ++i) {
        const std::size_t place = units[j][i] - first;
        if (place >= count) continue;
        std::size_t& end = ends_[place];
        if (end == starts_[place] || entries_[end - 1].column != j) entries_[end++].column = j;
        entries_[end - 1].total += columns[j].values[i];
      }
    }
  }

  std::span<const Entry> operator[](std::size_t place) const {
    return {entries_.data() + starts_[place], entries_.data() + ends_[place]};
  }

 private:
  std::vector<std::size_t> starts_, ends_;
  std::vector<Entry> entries_;
};

Matrix sparseOneWay(const std::vector<SparseScores>& columns, const Sampling& sampling) {
  const Index width = std::ssize(columns);
  std::vector<std::vector<Row>> units(columns.size());
  parallelFor(columns.size(), [&](std::size_t j) {
    units[j] = columns[j].rows;
    if (!sampling.clusters) return;
    const Code* codes = sampling.clusters->codes.data();
    for (Row& row : units[j]) row = codes[row];
  });
  const Chunks chunks(sampling.units(), 16384, 8);
  std::vector<Matrix> lower(chunks.count()), sums(chunks.count());
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    const std::size_t first = chunks.begin(chunk), count = chunks.end(chunk) - first;
    const SparseTotals totals(columns, units, first, count);
    lower[chunk].setZero(width, width);
    sums[chunk].setZero(stratumCount(sampling), width);
    for (std::size_t place = 0; place < count; ++place) {
      const auto own = totals[place];
      const double factor = unitFactor(sampling, first + place);
      for (auto a = own.begin(); a != own.end(); ++a) {
        for (auto b = a; b != own.end(); ++b)
          lower[chunk](b->column, a->column) += factor * a->total * b->total;
        if (sampling.strata)
          sums[chunk](sampling.strata->ofCluster[first + place], a->column) += a->total;
      }
    }
  });
  for (std::size_t chunk = 1; chunk < chunks.count(); ++chunk) {
    lower[0] += lower[chunk];
    sums[0] += sums[chunk];
  }
  std::vector<Matrix> result = {lower[0].selfadjointView<Eigen::Lower>()};
  scaleForCentring(sums[0], sampling);
  if (sampling.strata) addSquares(result, sums[0], -1);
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
