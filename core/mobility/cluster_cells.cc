#include "core/mobility/cluster_cells.h"

#include <algorithm>

#include "core/mobility/atom_sums.h"

namespace kinscope {
namespace {

// It stops once it has found more than `most`.
std::vector<Index> cellStarts(const SortedSample& sample, Index most) {
  const double* z = sample.by.data();
  std::vector<Index> starts;
  for (const Stratum& stratum : sample.strata) {
    Index row = stratum.rows.first;
    while (row < stratum.rows.last && std::ssize(starts) <= most) {
      starts.push_back(row);
      row = std::upper_bound(z + row, z + stratum.rows.last, z[row]) - z;
    }
  }
  return starts;
}

}  // namespace

bool ClusterCells::suits(const SortedSample& sample) {
  constexpr Index kMostTotals = 800;
  if (sample.clusters.empty() || sample.by.cols() != 1 || sample.sampling.replicates) return false;
  const Index totals =
      std::ssize(cellStarts(sample, kMostTotals)) * std::ssize(scoredPairs(sample));
  return totals <= kMostTotals && totals * totals <= 10 * sample.rows();
}

ClusterCells::ClusterCells(const SortedSample& sample, Progress& progress)
    : pairs_(std::ssize(scoredPairs(sample))), starts_(cellStarts(sample, sample.rows())) {
  std::vector<std::pair<Row, Code>> places(sample.rows());  // by the data's row: here, and its cell
  for (Index row = 0, cell = 0; row < sample.rows(); ++row) {
    if (cell + 1 < std::ssize(starts_) && starts_[cell + 1] == row) ++cell;
    places[sample.order[row]] = {row, cell};
  }
  const std::vector<ScoredPair> pairs = scoredPairs(sample);
  const auto fill = [&](std::span<const Row> rows, ScoreEntries::Entry* entries) {
    for (const Row ofData : rows) {
      const auto [row, cell] = places[ofData];
      auto column = static_cast<Code>(cell * pairs_);
      for (const auto [a, b] : pairs) {
        *entries++ = {column++,
                      sample.weights[row] * sample.values(row, a) * sample.values(row, b)};
      }
    }
  };
  const ScoreEntries totals{std::ssize(starts_) * pairs_, pairs.size(), fill};
  const Sampling& design = sample.sampling;
  plain_ = covarianceOf(totals, {.rows = design.rows, .clusters = design.clusters}, progress);
  if (design.isSurvey()) designed_ = covarianceOf(totals, design, progress);
}

Vector ClusterCells::variances(const Window& window, const WindowScores& scores) const {
  return formsIn(designed_.size() > 0 ? designed_ : plain_, window, scores);
}

Vector ClusterCells::squares(const Window& window, const WindowScores& scores) const {
  return formsIn(plain_, window, scores);
}

Vector ClusterCells::formsIn(const Matrix& covariance, const Window& window,
                             const WindowScores& scores) const {
  Matrix factors = Matrix::Zero(covariance.rows(), scores.coefficients());
  ScoreFactors rule(window, scores);
  const auto cellFrom = [&](Index row) {
    return std::ranges::lower_bound(starts_, row) - starts_.begin();
  };
  for (Index part = 0; part < std::ssize(window.parts()); ++part) {
    const RowRange rows = window.parts()[part].rows;
    for (Index first = cellFrom(rows.first), end = cellFrom(rows.last); first < end;
         first += kAtoms) {
      const Index count = std::min<Index>(kAtoms, end - first);
      PerAtom positions{};
      for (Index t = 0; t < count; ++t) {
        positions[t] = window.sample().by(starts_[first + t], 0) - window.place().center[0];
      }
      rule.moveTo(part, positions);
      for (Index c = 0; c < factors.cols(); ++c) {
        const std::span<const PerAtom> own = rule.of(c);
        for (Index k = 0; k < count * pairs_; ++k) {
          factors(first * pairs_ + k, c) = own[k % pairs_][k / pairs_];
        }
      }
    }
  }
  for (Index c = 0; c < scores.total.size(); ++c) {
    for (Index k = 0; k < factors.rows(); k += pairs_) factors(k, c) -= scores.total[c];
  }
  std::vector<Index> used;
  for (Index k = 0; k < factors.rows(); ++k) {
    if (!factors.row(k).isZero(0)) used.push_back(k);
  }
  Vector forms = Vector::Zero(factors.cols());
  for (Index c = 0; c < forms.size(); ++c) {
    for (const Index j : used) {
      double sum = 0;
      for (const Index i : used) sum += covariance(i, j) * factors(i, c);
      forms[c] += sum * factors(j, c);
    }
  }
  return forms;
}

}  // namespace kinscope
