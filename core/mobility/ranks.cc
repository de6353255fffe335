#include "core/mobility/ranks.h"

#include <algorithm>
#include <numeric>

#include "core/base/large_array.h"
#include "core/mobility/value_order.h"

namespace kinscope {

double RankSpan::shareIn(int group, int groups) const {
  const double low = from * groups, high = to * groups;
  if (high <= low) return std::min(static_cast<int>(low), groups - 1) == group ? 1 : 0;
  return std::max(0.0, std::min<double>(high, group + 1) - std::max<double>(low, group)) /
         (high - low);
}

namespace {

// A stable sort, by counting.
std::vector<OrderedRow> byCohort(const std::vector<OrderedRow>& order,
                                 std::span<const Code> cohorts) {
  std::vector<Row> starts(std::ranges::max(cohorts) + 2);
  for (const Code cohort : cohorts) ++starts[cohort + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<OrderedRow> sorted = largeArray<OrderedRow>(order.size());
  for (const OrderedRow& one : order) sorted[starts[cohorts[one.row]]++] = one;
  return sorted;
}

}  // namespace

Ranking::Ranking(std::span<const double> values, std::span<const double> weights,
                 std::span<const Code> cohorts)
    : steps_(largeArray<Row>(values.size())) {
  std::vector<OrderedRow> order = orderOf(values);
  const auto cohortOf = [&](const OrderedRow& one) {
    return cohorts.empty() ? 0 : cohorts[one.row];
  };
  if (!cohorts.empty()) order = byCohort(order, cohorts);
  spans_.reserve(values.size());  // with ties, most of it is never touched
  adviseHugePages(spans_.data(), values.size() * sizeof(RankSpan));

  for (std::size_t i = 0; i < order.size();) {
    Cohort cohort{.first = spans_.size()};
    const std::size_t start = i;
    for (; i < order.size() && cohortOf(order[i]) == cohortOf(order[start]); ++i) {
      if (i == start || order[i].key != order[i - 1].key) spans_.push_back({cohort.weight});
      const double weight = weights.empty() ? 1 : weights[order[i].row];
      cohort.weight += weight;
      cohort.squaredWeights += weight * weight;
      spans_.back().to = cohort.weight;
      steps_[order[i].row] = static_cast<Row>(spans_.size() - 1);
    }
    cohort.last = spans_.size();
    cohorts_.push_back(cohort);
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
  std::vector<double> all = largeArray<double>(steps_.size());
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
