#include "core/measures/ranked_pairs.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "core/base/error.h"
#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/people.h"
#include "core/mobility/partial_out.h"
#include "core/mobility/value_order.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

Numbers picked(const Numbers& values, std::span<const Row> rows) {
  return rows.size() == values.size() ? values : numbersAt(values, rows);
}

// Bins of equal weight, along the values. Tied rows go where the middle of their weight lies.
// A Ranking has the same spans, but stores one for each distinct value, which this does not need.
Groups binsOf(const Numbers& values, const Numbers& weights, int count) {
  const std::vector<OrderedRow> order = orderOf(values);
  const auto weightOf = [&](const OrderedRow& one) {
    return weights.empty() ? 1 : weights[one.row];
  };
  double total = 0;
  for (const OrderedRow& one : order) total += weightOf(one);
  std::vector<Code> bins = largeArray<Code>(order.size());
  double upTo = 0;
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    const double below = upTo;
    while (end < order.size() && order[end].key == order[first].key) upTo += weightOf(order[end++]);
    const auto bin = static_cast<int>(RankSpan{below / total, upTo / total}.middle() * count);
    for (std::size_t i = first; i < end; ++i) bins[order[i].row] = std::min(bin, count - 1);
  }
  return {std::move(bins), static_cast<std::size_t>(count)};
}

bool hasAtMost(std::size_t most, const Numbers& values) {
  std::set<double> distinct;
  return std::ranges::all_of(values, [&](double value) {
    distinct.insert(value);
    return distinct.size() <= most;
  });
}

}  // namespace

RankedPairs::RankedPairs(MobilityProblem problem, Progress& progress)
    : problem_(std::move(problem)),
      cohortCodes_(problem_.cohort ? groupsOf(problem_.sample[*problem_.cohort]) : Groups()),
      cohorts_(std::max<std::size_t>(cohortCodes_.count, 1)),
      standings_(rankBoth(progress)),
      coarseParents_(hasAtMost(kMostCoarseValues, parent().values)),
      alike_(sampling().isDraw ? Groups() : findAlike()) {
  std::vector<Row> all = largeArray<Row>(problem_.sample.size());
  std::iota(all.begin(), all.end(), 0);
  for (const Row row : all) {
    cohorts_[cohortOf(row)].weight += sampling().weight(row);
    ++cohorts_[cohortOf(row)].rows;
  }
  addGroup({}, std::move(all));
  if (!problem_.group) return;
  const Categories levels = categorize(problem_.sample[*problem_.group]);
  groupCodes_ = levels.codes;
  const GroupedRows members({levels.codes, levels.count()});
  for (std::size_t g = 0; g < levels.count(); ++g) {
    addGroup(levels.labels[g], std::vector(members[g].begin(), members[g].end()));
  }
}

RankedPairs::Status RankedPairs::statusOf(const Generation& generation, Progress& progress) const {
  const Column status = problem_.sample[generation.status];
  Numbers values = status.numbers();
  if (problem_.logarithms) {
    std::vector<double> logarithms = largeArray<double>(values.size());
    std::ranges::transform(values, logarithms.begin(),
                           [](double value) { return value > 0 ? std::log(value) : -kInfinity; });
    values = std::move(logarithms);
  }
  std::vector<Row> finite = largeArray<Row>(values.size());
  std::iota(finite.begin(), finite.end(), 0);
  std::erase_if(finite, [&](Row row) { return !std::isfinite(values[row]); });
  const Numbers usable = picked(values, finite);
  const Summary summary = summarize(usable);
  if (!(summary.max > summary.min)) {
    throw Error("{} has fewer than two distinct {}values, so it shows no mobility.",
                inQuotes(status.name()), problem_.logarithms ? "positive " : "");
  }
  if (!std::isfinite(summary.sd)) {
    throw Error("The values of {} are too large to square. Rescale it.", inQuotes(status.name()));
  }
  if (!generation.age) return {status.numbers(), values};
  const Numbers age = centered(picked(problem_.sample.numbers(*generation.age), finite), {});
  std::vector<double> squares(age.begin(), age.end());
  for (double& square : squares) square *= square;
  const Numbers fitted = partialOut(
      Column::numeric(status.name(), usable),
      {{Column::numeric(generation.age->name(), age)}, {Column::numeric("", std::move(squares))}},
      picked(sampling().weights, finite), progress);
  std::vector<double> amounts(status.numbers().begin(), status.numbers().end());
  std::vector<double> adjusted(values.begin(), values.end());
  for (std::size_t i = 0; i < finite.size(); ++i) {
    adjusted[finite[i]] = fitted[i];
    amounts[finite[i]] = problem_.logarithms ? std::exp(fitted[i]) : fitted[i];
  }
  return {std::move(amounts), std::move(adjusted)};
}

std::array<RankedPairs::Standing, 2> RankedPairs::rankBoth(Progress& progress) const {
  const std::array statuses = {statusOf(problem_.child, progress),
                               statusOf(problem_.parent, progress)};
  std::array<std::optional<Standing>, 2> both;
  parallelFor(both.size(), [&](std::size_t j) {
    const auto& [amounts, values] = statuses[j];
    Ranking ranking(values, sampling().weights, cohortCodes_.codes);
    std::vector<double> ranks = ranking.ranks(problem_.ties);
    QuantileGroups quantiles(ranking, values.size(), problem_.quantiles);
    both[j] = {amounts, values, std::move(ranking), std::move(ranks), std::move(quantiles)};
  });
  return {std::move(both[0]).value(), std::move(both[1]).value()};
}

Groups RankedPairs::findAlike() const {
  const QuantileGroups &parents = parent().quantiles, &children = child().quantiles;
  std::vector<double> codes = largeArray<double>(sampling().rows);
  for (Row row = 0; row < codes.size(); ++row) {
    codes[row] = static_cast<double>((cohortOf(row) * parents.count() + parents.codeOf(row)) *
                                         children.count() +
                                     children.codeOf(row));
  }
  return groupsOf(Column::numeric("", std::move(codes)));
}

void RankedPairs::addGroup(std::string label, const SharedArray<Row>& rows) {
  const auto isFinite = [&](Row row) {
    return std::isfinite(child().values[row]) && std::isfinite(parent().values[row]);
  };
  groups_.push_back({std::move(label), rows, rows});
  if (std::ranges::all_of(rows, isFinite)) return;
  std::vector<Row> finite;
  std::ranges::copy_if(rows, std::back_inserter(finite), isFinite);
  groups_.back().finiteRows = std::move(finite);
}

MobilityLine RankedPairs::line(std::size_t group, StatusScale scale) const {
  if (scale == StatusScale::Levels) {
    return {{parent().values}, {child().values}, sampling().weights, groups_[group].finiteRows};
  }
  return {{parent().ranks, &parent().ranking, problem_.ties},
          {child().ranks, &child().ranking, problem_.ties},
          sampling().weights,
          groups_[group].rows};
}

std::vector<Association::Bin> RankedPairs::bins(std::span<const Row> rows,
                                                StatusScale scale) const {
  const Numbers& x = parent().on(scale);
  const Numbers& y = child().on(scale);
  const GroupedRows members(
      binsOf(picked(x, rows), picked(sampling().weights, rows), problem_.bins));
  std::vector<Association::Bin> bins;
  for (std::size_t bin = 0; bin < members.count(); ++bin) {
    std::vector<Row> held(members[bin].size());
    if (held.empty()) continue;
    std::ranges::transform(members[bin], held.begin(), [&](Row i) { return rows[i]; });
    double weight = 0, parents = 0, children = 0;
    for (const Row row : held) {
      weight += sampling().weight(row);
      parents += sampling().weight(row) * x[row];
      children += sampling().weight(row) * y[row];
    }
    bins.push_back({parents / weight, children / weight,
                    scale == StatusScale::Ranks ? basisOf(sampling(), held)
                                                : weakest(basisOfMean(sampling(), x, held),
                                                          basisOfMean(sampling(), y, held))});
  }
  return bins;
}

Interval RankedPairs::rankSlopesOverTies() const {
  Interval range{kInfinity, -kInfinity};
  for (const double ties : {0.0, 0.5, 1.0}) {
    if (ties == problem_.ties) continue;
    const std::vector<double> x = parent().ranking.ranks(ties), y = child().ranking.ranks(ties);
    const double slope = MobilityLine({x}, {y}, sampling().weights, groups_[0].rows).slope();
    range = {std::min(range.low, slope), std::max(range.high, slope)};
  }
  return range;
}

// Among m rows, Spearman's correlation falls short by 3 (rho - tau) / (m + 1), or about rho / m.
double RankedPairs::cohortBias(double slope) const {
  return problem_.cohort ? std::abs(slope) * parent().ranking.ownShare() : 0;
}

bool RankedPairs::tiesSpanQuantiles() const {
  const auto spans = [&](const RankSpan& span) {
    const double most =
        span.shareIn(static_cast<int>(span.middle() * problem_.quantiles), problem_.quantiles);
    return span.to - span.from > 0.02 && most < 1 - 1e-9;
  };
  return std::ranges::any_of(child().ranking.spans(), spans) ||
         std::ranges::any_of(parent().ranking.spans(), spans);
}

}  // namespace kinscope
