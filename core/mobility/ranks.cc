#include "core/mobility/ranks.h"

#include <algorithm>

namespace kinscope {

double RankSpan::shareIn(int group, int groups) const {
  const double low = from * groups, high = to * groups;
  if (high <= low) return std::min(static_cast<int>(low), groups - 1) == group ? 1 : 0;
  return std::max(0.0, std::min<double>(high, group + 1) - std::max<double>(low, group)) /
         (high - low);
}

Ranking::Ranking(std::span<const double> values, std::span<const double> weights,
                 std::span<const Code> cohorts)
    : steps_(values.size()) {
  struct Ranked {
    double value;
    Code cohort;
    Row row;
  };
  std::vector<Ranked> order;
  order.reserve(values.size());
  for (Row row = 0; row < values.size(); ++row) {
    order.push_back({values[row], cohorts.empty() ? 0 : cohorts[row], row});
  }
  std::sort(order.begin(), order.end(), [](const Ranked& a, const Ranked& b) {
    return a.cohort != b.cohort ? a.cohort < b.cohort : a.value < b.value;
  });

  for (std::size_t i = 0; i < order.size(); ++i) {
    const bool newCohort = i == 0 || order[i].cohort != order[i - 1].cohort;
    if (newCohort) cohorts_.push_back({.first = spans_.size()});
    Cohort& cohort = cohorts_.back();
    if (newCohort || order[i].value != order[i - 1].value) spans_.push_back({cohort.weight});
    const double weight = weights.empty() ? 1 : weights[order[i].row];
    cohort.weight += weight;
    cohort.squaredWeights += weight * weight;
    cohort.last = spans_.size();
    spans_.back().to = cohort.weight;
    steps_[order[i].row] = static_cast<Row>(spans_.size() - 1);
  }
  double total = 0;
  for (const auto& [first, last, weight, squaredWeights] : cohorts_) {
    total += weight;
    ownShare_ += squaredWeights / weight;
    for (std::size_t step = first; step < last; ++step) {
      spans_[step] = {spans_[step].from / weight, spans_[step].to / weight};
    }
  }
  ownShare_ /= total;
}

std::vector<double> Ranking::ranks(double ties) const {
  std::vector<double> all(steps_.size());
  for (Row row = 0; row < all.size(); ++row) all[row] = 100 * spanOf(row).at(ties);
  return all;
}

// The weight of row i moves the rank R_j by (I(x_i, x_j) - R_j) over the weight of their cohort.
void Ranking::addInfluence(RowInfluence& influence, std::span<const Row> rows,
                           std::span<const double> gradient, double ties) const {
  std::vector<double> sums(spans_.size());
  for (std::size_t k = 0; k < rows.size(); ++k) sums[steps_[rows[k]]] += gradient[k];
  for (const auto& [first, last, weight, squaredWeights] : cohorts_) {
    double center = 0;
    for (std::size_t step = first; step < last; ++step) {
      center += sums[step] * spans_[step].at(ties);
    }
    double above = 0;
    for (std::size_t step = last; step-- > first;) {
      const double tied = sums[step];
      sums[step] = 100 * (above + ties * tied - center) / weight;
      above += tied;
    }
  }
  for (std::size_t row = 0; row < steps_.size(); ++row) influence[row] += sums[steps_[row]];
}

}  // namespace kinscope
