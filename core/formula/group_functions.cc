#include <algorithm>
#include <numeric>

#include "core/data/joint_groups.h"
#include "core/data/recode.h"
#include "core/formula/functions.h"
#include "core/stats/summary.h"

namespace kinscope::formula {
namespace {

// The groups that the arguments from `first` on form together; one group if there are none.
Groups groupsFrom(const Call& call, std::size_t first) {
  std::vector<Column> keys;
  if (call.within != nullptr) {
    if (first == call.size()) return *call.within;
    std::vector<double> numbers(call.within->count);
    std::iota(numbers.begin(), numbers.end(), 0.0);
    keys.push_back(Column::numeric("", valuesByCode(call.within->codes, numbers)));
  }
  for (std::size_t i = first; i < call.size(); ++i) keys.push_back(call[i].spread(call.tableRows));
  return keys.empty() ? Groups{std::vector<Code>(call.tableRows, 0), 1} : jointGroups(keys);
}

// Replaces the values of one group, missing ones included, by its results.
using GroupRule = void (*)(std::vector<double>& values);

Value byGroup(const Call& call, const NumberView& x, GroupRule rule) {
  const GroupedRows groups(groupsFrom(call, 1));
  std::vector<double> results(call.tableRows, kMissing);
  const Chunks chunks(groups.count(), 1);
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    std::vector<double> values;
    for (std::size_t group = chunks.begin(chunk); group < chunks.end(chunk); ++group) {
      const std::span<const Row> rows = groups[group];
      values.clear();
      for (const Row row : rows) values.push_back(x[row]);
      rule(values);
      for (std::size_t i = 0; i < rows.size(); ++i) {
        if (std::isfinite(values[i])) results[rows[i]] = values[i];
      }
    }
  });
  return {Column::numeric("", std::move(results)), false, call.span};
}

template <GroupRule Rule>
Value grouped(const Call& call) {
  return byGroup(call, NumberView(call[0]), Rule);
}

template <double Summary::*Statistic>
void fillWith(std::vector<double>& values) {
  std::fill(values.begin(), values.end(), summarize(values).*Statistic);
}

void fillWithSum(std::vector<double>& values) {
  double sum = kMissing;
  for (const double value : values) {
    if (!isMissing(value)) sum = isMissing(sum) ? value : sum + value;
  }
  std::fill(values.begin(), values.end(), sum);
}

void fillWithMedian(std::vector<double>& values) {
  const std::vector<double> sorted = sortedValues(values);
  std::fill(values.begin(), values.end(),
            sorted.empty() ? kMissing : quantileOfSorted(sorted, 0.5));
}

void standardize(std::vector<double>& values) {
  const Summary summary = summarize(values);
  for (double& value : values) {
    value = summary.min < summary.max ? (value - summary.mean) / summary.sd : kMissing;
  }
}

// Ties share the mean of their ranks. The percentile is 100 (rank - 1/2) / n, whose mean is 50.
template <bool Percentile>
void rank(std::vector<double>& values) {
  std::vector<std::pair<double, Row>> sorted;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!isMissing(values[i])) sorted.emplace_back(values[i], static_cast<Row>(i));
  }
  std::sort(sorted.begin(), sorted.end());
  for (std::size_t first = 0, end = 0; first < sorted.size(); first = end) {
    while (end < sorted.size() && sorted[end].first == sorted[first].first) ++end;
    const double middle = static_cast<double>(first + end) / 2;
    for (std::size_t i = first; i < end; ++i) {
      values[sorted[i].second] =
          Percentile ? 100 * middle / static_cast<double>(sorted.size()) : middle + 0.5;
    }
  }
}

Value countPresent(const Call& call) {
  const Value present = call.numbers([&](std::size_t row) { return !call[0].missingAt(row); });
  return byGroup(call, NumberView(present), fillWithSum);
}

template <bool Last>
Value endOfGroup(const Call& call) {
  const Groups groups = groupsFrom(call, 1);
  static_assert(static_cast<Row>(kMissingCode) == Column::kNoRow);
  const std::vector<Row> rows(groups.codes.begin(), groups.codes.end());
  return {groupSummary(Last ? "last" : "first")(call[0], groups).select(rows), false, call.span};
}

Value groupNumber(const Call& call) {
  const Groups groups = groupsFrom(call, 0);
  std::vector<double> numbers(call.tableRows, kMissing);
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    if (groups.codes[row] != kMissingCode) numbers[row] = groups.codes[row] + 1;
  }
  return {Column::numeric("", std::move(numbers)), false, call.span};
}

constexpr Function kByGroup[] = {
    {{"mean", "mean(x, by…)", "The mean, overall or within groups"},
     1,
     kAnyNumber,
     grouped<fillWith<&Summary::mean>>},
    {{"sd", "sd(x, by…)", "The standard deviation"},
     1,
     kAnyNumber,
     grouped<fillWith<&Summary::sd>>},
    {{"median", "median(x, by…)", "The median"}, 1, kAnyNumber, grouped<fillWithMedian>},
    {{"total", "total(x, by…)", "The sum"}, 1, kAnyNumber, grouped<fillWithSum>},
    {{"lowest", "lowest(x, by…)", "The smallest value"},
     1,
     kAnyNumber,
     grouped<fillWith<&Summary::min>>},
    {{"highest", "highest(x, by…)", "The largest value"},
     1,
     kAnyNumber,
     grouped<fillWith<&Summary::max>>},
    {{"count", "count(x, by…)", "The number of rows in which x is not missing"},
     1,
     kAnyNumber,
     countPresent},
    {{"first", "first(x, by…)", "The first value that is not missing"},
     1,
     kAnyNumber,
     endOfGroup<false>},
    {{"last", "last(x, by…)", "The last value that is not missing"},
     1,
     kAnyNumber,
     endOfGroup<true>},
    {{"rank", "rank(x, by…)", "1 for the smallest; ties share their mean rank"},
     1,
     kAnyNumber,
     grouped<rank<false>>},
    {{"percentile", "percentile(x, by…)", "The rank on a scale of 0 to 100"},
     1,
     kAnyNumber,
     grouped<rank<true>>},
    {{"std", "std(x, by…)", "Standardised to mean 0 and standard deviation 1"},
     1,
     kAnyNumber,
     grouped<standardize>},
    {{"standardize"}, 1, kAnyNumber, grouped<standardize>},
    {{"standardise"}, 1, kAnyNumber, grouped<standardize>},
    {{"group", "group(a, b, …)", "A number for each combination of values"},
     1,
     kAnyNumber,
     groupNumber},
};

}  // namespace

std::span<const Function> groupFunctions() { return kByGroup; }

}  // namespace kinscope::formula
