#include "core/mobility/ranks.h"

#include <algorithm>
#include <numeric>

#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/mobility/value_order.h"

namespace kinscope {

double RankSpan::shareIn(int group, int groups) const {
  const double low = from * groups, high = to * groups;
  if (high <= low) return std::min(static_cast<int>(low), groups - 1) == group ? 1 : 0;
  return std::max(0.0, std::min<double>(high, group + 1) - std::max<double>(low, group)) /
         (high - low);
}

namespace {

// The rows in the order of their values, cohort after cohort.
struct CohortOrder {
  std::vector<OrderedRow> rows;
  std::vector<std::size_t> starts;

  std::size_t cohorts() const { return starts.size() - 1; }
  std::span<const OrderedRow> operator[](std::size_t cohort) const {
    return std::span(rows).subspan(starts[cohort], starts[cohort + 1] - starts[cohort]);
  }
};

// A cohort is sorted on its own, which keeps it within the processor's cache.
CohortOrder orderWithin(std::span<const double> values, std::span<const Code> cohorts) {
  if (cohorts.empty()) return {orderOf(values), {0, values.size()}};
  CohortOrder order{largeArray<OrderedRow>(values.size()),
                    std::vector<std::size_t>(std::ranges::max(cohorts) + 2)};
  for (const Code cohort : cohorts) ++order.starts[cohort + 1];
  std::partial_sum(order.starts.begin(), order.starts.end(), order.starts.begin());
  std::vector<std::size_t> next = order.starts;
  for (Row row = 0; row < values.size(); ++row) {
    order.rows[next[cohorts[row]]++] = {orderKey(values[row]), row};
  }
  parallelFor(order.cohorts(), [&](std::size_t c) {
    sortByKey(std::span(order.rows).subspan(order.starts[c], order[c].size()));
  });
  return order;
}

bool startsValue(std::span<const OrderedRow> rows, std::size_t i) {
  return i == 0 || rows[i].key != rows[i - 1].key;
}

}  // namespace

Ranking::Ranking(std::span<const double> values, std::span<const double> weights,
                 std::span<const Code> cohorts)
    : steps_(largeArray<Row>(values.size())) {
  const CohortOrder order = orderWithin(values, cohorts);
  std::size_t distinct = 0;
  for (std::size_t c = 0; c < order.cohorts(); ++c) {
    const std::size_t first = distinct;
    const std::span<const OrderedRow> rows = order[c];
    for (std::size_t i = 0; i < rows.size(); ++i) distinct += startsValue(rows, i) ? 1 : 0;
    cohorts_.push_back({first, distinct});
  }
  spans_ = largeArray<RankSpan>(distinct);
  parallelFor(order.cohorts(), [&](std::size_t c) {
    const std::span<const OrderedRow> rows = order[c];
    std::size_t end = cohorts_[c].first;
    double total = 0, squares = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (startsValue(rows, i)) spans_[end++].from = total;
      const double weight = weights.empty() ? 1 : weights[rows[i].row];
      total += weight;
      squares += weight * weight;
      spans_[end - 1].to = total;
      steps_[rows[i].row] = static_cast<Row>(end - 1);
    }
    for (std::size_t step = cohorts_[c].first; step < end; ++step) {
      spans_[step] = {spans_[step].from / total, spans_[step].to / total};
    }
    cohorts_[c].weight = total;
    cohorts_[c].squaredWeights = squares;
  });
  std::erase_if(cohorts_, [](const Cohort& cohort) { return cohort.first == cohort.last; });
  double total = 0;
  for (const Cohort& cohort : cohorts_) {
    total += cohort.weight;
    ownShare_ += cohort.squaredWeights / cohort.weight;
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
  std::vector<double> sums = largeArray<double>(spans_.size());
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
