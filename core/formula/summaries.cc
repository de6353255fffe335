// The group functions that give one value for each group, without spreading it over the rows.

#include <algorithm>

#include "core/base/large_array.h"
#include "core/formula/functions.h"
#include "core/stats/summary.h"

namespace kinscope::formula {
namespace {

// One pass over the rows: add(state, x) for each value, and then result(state) for each group.
template <typename State, typename Add, typename Result>
Column accumulated(const Value& values, const Groups& groups, const State& start, Add add,
                   Result result) {
  const NumberView x(values);
  std::vector<State> states = largeArray(groups.count, start);
  const Code* codes = groups.codes.data();
  for (std::size_t row = 0, end = groups.codes.size(); row < end; ++row) {
    const double value = x[row];
    if (codes[row] != kMissingCode && !isMissing(value)) add(states[codes[row]], value);
  }
  std::vector<double> results = largeArray<double>(groups.count);
  for (std::size_t group = 0; group < results.size(); ++group) {
    const double value = result(states[group]);
    results[group] = std::isfinite(value) ? value : kMissing;
  }
  return Column::numeric("", std::move(results));
}

Column datedLike(const Value& values, const Column& results) {
  return values.isDate() ? Column::date("", results.numbers()) : results;
}

// Sums are taken around the group's first value, which keeps their digits and makes a constant's
// mean exact.
struct ShiftedSums {
  double count = 0, origin = 0, sum = 0, squares = 0;

  void add(double value) {
    if (count++ == 0) origin = value;
    sum += value - origin;
    squares += (value - origin) * (value - origin);
  }
};

template <typename Result>
Column fromSums(const Value& values, const Groups& groups, Result result) {
  return accumulated(
      values, groups, ShiftedSums(), [](ShiftedSums& sums, double x) { sums.add(x); }, result);
}

// combine(so far, x), from a missing value on.
template <typename Combine>
Column folded(const Value& values, const Groups& groups, Combine combine) {
  return accumulated(
      values, groups, kMissing,
      [=](double& state, double x) { state = isMissing(state) ? x : combine(state, x); },
      [](double state) { return state; });
}

Column meanOfEach(const Value& values, const Groups& groups) {
  return datedLike(values, fromSums(values, groups, [](const ShiftedSums& sums) {
                     return sums.origin + sums.sum / sums.count;
                   }));
}

Column sdOfEach(const Value& values, const Groups& groups) {
  return fromSums(values, groups, [](const ShiftedSums& sums) {
    if (sums.count < 2 || !std::isfinite(sums.squares)) return kMissing;
    const double spread = sums.squares - sums.sum / sums.count * sums.sum;
    return std::sqrt(std::max(0.0, spread) / (sums.count - 1));
  });
}

Column totalOfEach(const Value& values, const Groups& groups) {
  return folded(values, groups, std::plus<>());
}

Column lowestOfEach(const Value& values, const Groups& groups) {
  return datedLike(values,
                   folded(values, groups, [](double a, double b) { return std::min(a, b); }));
}

Column highestOfEach(const Value& values, const Groups& groups) {
  return datedLike(values,
                   folded(values, groups, [](double a, double b) { return std::max(a, b); }));
}

Column countOfEach(const Value& values, const Groups& groups) {
  if (!values.isText()) {
    return accumulated(
        values, groups, Row{0}, [](Row& count, double) { ++count; },
        [](Row count) { return static_cast<double>(count); });
  }
  std::vector<double> counts(groups.count);
  for (std::size_t row = 0; row < groups.codes.size(); ++row) {
    if (groups.codes[row] != kMissingCode && !values.missingAt(row)) ++counts[groups.codes[row]];
  }
  return Column::numeric("", std::move(counts));
}

Column medianOfEach(const Value& values, const Groups& groups) {
  const NumberView x(values);
  const GroupedRows rows(groups);
  std::vector<double> medians(groups.count, kMissing);
  const Chunks chunks(groups.count, 1);
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    std::vector<double> sorted;
    for (std::size_t group = chunks.begin(chunk); group < chunks.end(chunk); ++group) {
      sorted.clear();
      for (const Row row : rows[group]) {
        if (!isMissing(x[row])) sorted.push_back(x[row]);
      }
      std::sort(sorted.begin(), sorted.end());
      if (!sorted.empty()) medians[group] = quantileOfSorted(sorted, 0.5);
    }
  });
  return datedLike(values, Column::numeric("", std::move(medians)));
}

template <bool Last>
Column endOfEach(const Value& values, const Groups& groups) {
  std::vector<Row> rows(groups.count, Column::kNoRow);
  for (std::size_t row = 0; row < groups.codes.size(); ++row) {
    if (groups.codes[row] == kMissingCode || values.missingAt(row)) continue;
    Row& chosen = rows[groups.codes[row]];
    if (Last || chosen == Column::kNoRow) chosen = static_cast<Row>(values.index(row));
  }
  return values.column.select(rows);
}

}  // namespace

GroupSummary groupSummary(std::string_view function) {
  constexpr std::pair<std::string_view, GroupSummary> kSummaries[] = {
      {"mean", meanOfEach},     {"sd", sdOfEach},
      {"median", medianOfEach}, {"total", totalOfEach},
      {"lowest", lowestOfEach}, {"highest", highestOfEach},
      {"count", countOfEach},   {"first", endOfEach<false>},
      {"last", endOfEach<true>}};
  for (const auto& [name, summary] : kSummaries) {
    if (name == function) return summary;
  }
  return nullptr;
}

}  // namespace kinscope::formula
