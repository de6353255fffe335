#include "core/measures/transitions.h"

#include <algorithm>
#include <cmath>

#include "core/stats/covariance.h"

namespace kinscope {

template <typename Use>
void Transitions::forEachPart(Use use) const {
  for (const Row row : pairs_.rows(group_)) {
    const QuantileGroups::Place& parent = pairs_.parent().quantiles[row];
    const QuantileGroups::Place& child = pairs_.child().quantiles[row];
    for (int from = parent.first; from <= parent.last; ++from) {
      for (int to = child.first; to <= child.last; ++to) {
        use(row, from, to, pairs_.sampling().weight(row) * parent.shares[from] * child.shares[to]);
      }
    }
  }
}

Transitions::Transitions(const RankedPairs& pairs, std::size_t group)
    : pairs_(pairs),
      group_(group),
      count_(pairs.problem().quantiles),
      parents_(Vector::Zero(count_)),
      values_(Vector::Zero(kIndices + Index{count_} * count_)) {
  forEachPart([&](Row, int from, int to, double weight) {
    parents_[from] += weight;
    values_[kIndices + from * count_ + to] += weight;
  });
  for (Index from = 0; from < count_; ++from) {
    values_.segment(kIndices + from * count_, count_) /=
        parents_[from] > 0 ? parents_[from] : kMissing;
  }
  addIndices(values_.data(), 1);
}

void Transitions::addIndices(double* values, double unit) const {
  const double* cells = values + kIndices;
  double trace = 0, steps = 0;
  for (int from = 0; from < count_; ++from) {
    trace += cells[from * count_ + from];
    for (int to = 0; to < count_; ++to) steps += cells[from * count_ + to] * std::abs(from - to);
  }
  values[0] = cells[count_ - 1];
  values[1] = (unit * count_ - trace) / (count_ - 1);
  values[2] = steps / (count_ * (count_ - 1));
}

// A column for each cut of each cohort, the outermost two included: of the weight near that cut,
// the share that is this group's and has the other generation in each quantile group.
Matrix Transitions::crossings(const Standing& cut, const Standing& other) const {
  Matrix near = Matrix::Zero(count_, (count_ + 1) * std::ssize(pairs_.cohorts()));
  for (const Row row : pairs_.rows(group_)) {
    const Index cohort = pairs_.cohortOf(row);
    const auto [weight, rows] = pairs_.cohorts()[cohort];
    const double reach = std::min(1 / std::sqrt(static_cast<double>(rows)), 1.0 / count_);
    const RankSpan& span = cut.ranking.spanOf(row);
    for (int q = 1; q < count_; ++q) {
      const double at = static_cast<double>(q) / count_;
      const double overlap = std::min(span.to, at + reach) - std::max(span.from, at - reach);
      if (overlap <= 0) continue;
      const double share =
          pairs_.sampling().weight(row) / weight * overlap / (span.to - span.from) / (2 * reach);
      near.col(cohort * (count_ + 1) + q) +=
          share * Eigen::Map<const Vector>(other.quantiles[row].shares.data(), count_);
    }
  }
  return near;
}

Scores Transitions::scores() const {
  const auto fill = [this, byParent = crossings(pairs_.parent(), pairs_.child()),
                     byChild = crossings(pairs_.child(), pairs_.parent())](
                        std::span<const Row> rows, Matrix& block) {
    Vector change(values_.size());
    for (Index i = 0; i < std::ssize(rows); ++i) {
      const Row row = rows[i];
      const QuantileGroups::Place& parent = pairs_.parent().quantiles[row];
      const QuantileGroups::Place& child = pairs_.child().quantiles[row];
      const Index cuts = Index{pairs_.cohortOf(row)} * (count_ + 1);
      const double own = pairs_.holds(group_, row) ? 1 : 0;
      for (Index a = 0; a < count_; ++a) {
        auto cells = change.segment(kIndices + a * count_, count_);
        for (Index b = 0; b < count_; ++b) {
          cells[b] = own * parent.shares[a] * child.shares[b] +
                     parent.pushes[a + 1] * byParent(b, cuts + a + 1) -
                     parent.pushes[a] * byParent(b, cuts + a) +
                     child.pushes[b + 1] * byChild(a, cuts + b + 1) -
                     child.pushes[b] * byChild(a, cuts + b);
        }
        const double total = cells.sum();
        cells = (cells - total * values_.segment(kIndices + a * count_, count_)) *
                (pairs_.sampling().weight(row) / parents_[a]);
      }
      addIndices(change.data(), 0);
      block.row(i) = change;
    }
  };
  return {values_.size(), fill};
}

Vector Transitions::variances(Progress& progress) const {
  const Sampling& sampling = pairs_.sampling();
  const Scores all = scores();
  Vector variances = Vector::Zero(all.width);
  if (sampling.clusters || sampling.replicates) {
    const std::vector<Matrix> each =
        covariancesOf(all, std::vector<Index>(all.width, 1), sampling, progress);
    for (Index j = 0; j < all.width; ++j) variances[j] = each[j](0, 0);
    return variances;
  }
  // Rows that are alike, and all in the group or all outside it, differ only in their weights.
  std::vector<Row> examples(2 * pairs_.alike().count);
  std::vector<double> squares(examples.size());
  for (Row row = 0; row < sampling.rows; ++row) {
    const std::size_t kind = 2 * pairs_.alike().codes[row] + (pairs_.holds(group_, row) ? 1 : 0);
    examples[kind] = row;
    squares[kind] += sampling.weight(row) * sampling.weight(row);
  }
  Matrix influence(1, all.width);
  for (std::size_t kind = 0; kind < examples.size(); ++kind) {
    if (squares[kind] == 0) continue;
    all.fill(std::span(examples).subspan(kind, 1), influence);
    variances +=
        squares[kind] * (influence.transpose() / sampling.weight(examples[kind])).cwiseAbs2();
  }
  return variances;
}

std::vector<std::vector<Row>> Transitions::rowsOfCells() const {
  std::vector<std::vector<Row>> cells(values_.size() - kIndices);
  forEachPart([&](Row row, int from, int to, double) { cells[from * count_ + to].push_back(row); });
  return cells;
}

std::vector<double> Transitions::effectiveParents() const {
  std::vector<double> counts(count_);
  forEachPart([&](Row row, int from, int, double weight) {
    counts[from] += weight * pairs_.sampling().weight(row);
  });
  for (int from = 0; from < count_; ++from) {
    counts[from] = parents_[from] * parents_[from] / counts[from];
  }
  return counts;
}

}  // namespace kinscope
