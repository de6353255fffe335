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
  const auto reachIn = [&](std::size_t rows) {
    return std::min(1 / std::sqrt(static_cast<double>(rows)), 1.0 / count_);
  };
  // Few rows are near a cut, and their ranks tell which without a search for their spans.
  double widest = 0, farthest = 0;
  for (const RankSpan& span : cut.ranking.spans()) widest = std::max(widest, span.to - span.from);
  for (const auto& cohort : pairs_.cohorts()) farthest = std::max(farthest, reachIn(cohort.rows));
  const double margin = 1.001 * (widest + farthest) * count_;
  for (const Row row : pairs_.rows(group_)) {
    const double place = cut.ranks[row] * (count_ / 100.0);
    if (std::abs(place - static_cast<int>(place) - 0.5) < 0.5 - margin) continue;
    const Index cohort = pairs_.cohortOf(row);
    const auto [weight, rows] = pairs_.cohorts()[cohort];
    const double reach = reachIn(rows);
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

Scores Transitions::scoresByRow() const {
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

bool Transitions::hasFewKinds() const {
  return pairs_.alike().count > 0 && 10 * pairs_.alike().count < pairs_.sampling().rows;
}

Matrix Transitions::influenceOfKinds() const {
  const Sampling& sampling = pairs_.sampling();
  std::vector<Row> examples(2 * pairs_.alike().count);
  for (Row row = 0; row < sampling.rows; ++row) examples[kindOf(row)] = row;
  Matrix influence(std::ssize(examples), values_.size());
  scoresByRow().fill(examples, influence);
  for (Index kind = 0; kind < influence.rows(); ++kind) {
    influence.row(kind) /= sampling.weight(examples[kind]);
  }
  return influence.transpose();
}

Scores Transitions::scores() const {
  if (!hasFewKinds()) return scoresByRow();
  const auto fill = [this, ofKinds = influenceOfKinds()](std::span<const Row> rows, Matrix& block) {
    // Scattered rows are looked up in a loop of their own, so that their waits for memory overlap.
    std::vector<std::pair<const double*, double>> own(rows.size());
    std::ranges::transform(rows, own.begin(), [&](Row row) {
      return std::pair(&ofKinds(0, static_cast<Index>(kindOf(row))), pairs_.sampling().weight(row));
    });
    for (Index j = 0; j < block.cols(); ++j) {
      for (Index i = 0; i < block.rows(); ++i) block(i, j) = own[i].first[j] * own[i].second;
    }
  };
  return {values_.size(), fill};
}

Vector Transitions::variances(Progress& progress) const {
  const Sampling& sampling = pairs_.sampling();
  if (hasFewKinds() && !sampling.clusters && !sampling.replicates) {
    const Matrix ofKinds = influenceOfKinds();
    Vector squares = Vector::Zero(ofKinds.cols());
    for (Row row = 0; row < sampling.rows; ++row) {
      squares[static_cast<Index>(kindOf(row))] += sampling.weight(row) * sampling.weight(row);
    }
    return ofKinds.cwiseAbs2() * squares;
  }
  const std::vector<Matrix> each =
      covariancesOf(scores(), std::vector<Index>(values_.size(), 1), sampling, progress);
  Vector variances(values_.size());
  for (Index j = 0; j < variances.size(); ++j) variances[j] = each[j](0, 0);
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
