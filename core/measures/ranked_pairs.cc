#include "core/measures/ranked_pairs.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/people.h"
#include "core/mobility/partial_out.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

Numbers picked(const Numbers& values, std::span<const Row> rows) {
  if (values.empty() || rows.size() == values.size()) return values;
  std::vector<double> kept;
  kept.reserve(rows.size());
  for (const Row row : rows) kept.push_back(values[row]);
  return kept;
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
      child_(standingOf(problem_.child, progress)),
      parent_(standingOf(problem_.parent, progress)),
      coarseParents_(hasAtMost(kMostCoarseValues, parent_.values)),
      alike_(sampling().isDraw ? Groups() : findAlike()) {
  std::vector<Row> all(problem_.sample.size());
  std::iota(all.begin(), all.end(), 0);
  for (const Row row : all) {
    cohorts_[cohortOf(row)].weight += sampling().weight(row);
    ++cohorts_[cohortOf(row)].rows;
  }
  addGroup({}, all);
  if (!problem_.group) return;
  const Categories levels = categorize(problem_.sample[*problem_.group]);
  groupCodes_ = levels.codes;
  const GroupedRows members({levels.codes, levels.count()});
  for (std::size_t g = 0; g < levels.count(); ++g) addGroup(levels.labels[g], members[g]);
}

RankedPairs::Standing RankedPairs::standingOf(const Generation& generation,
                                              Progress& progress) const {
  const Column status = problem_.sample[generation.status];
  std::vector<double> values(status.numbers().begin(), status.numbers().end());
  std::vector<Row> finite;
  for (Row row = 0; row < values.size(); ++row) {
    if (problem_.logarithms) values[row] = values[row] > 0 ? std::log(values[row]) : -kInfinity;
    if (std::isfinite(values[row])) finite.push_back(row);
  }
  const Numbers usable = picked(values, finite);
  const Summary summary = summarize(usable);
  if (!(summary.max > summary.min)) {
    throw Error("{} has fewer than two distinct {}values, so it shows no mobility.",
                inQuotes(status.name()), problem_.logarithms ? "positive " : "");
  }
  if (!std::isfinite(summary.sd)) {
    throw Error("The values of {} are too large to square. Rescale it.", inQuotes(status.name()));
  }
  Numbers amounts = status.numbers();
  if (generation.age) {
    const Numbers age = centered(picked(problem_.sample.numbers(*generation.age), finite), {});
    std::vector<double> squares(age.begin(), age.end());
    for (double& square : squares) square *= square;
    const Numbers adjusted = partialOut(
        Column::numeric(status.name(), usable),
        {{Column::numeric(generation.age->name(), age)}, {Column::numeric("", std::move(squares))}},
        picked(sampling().weights, finite), progress);
    std::vector<double> restored(amounts.begin(), amounts.end());
    for (std::size_t i = 0; i < finite.size(); ++i) {
      values[finite[i]] = adjusted[i];
      restored[finite[i]] = problem_.logarithms ? std::exp(adjusted[i]) : adjusted[i];
    }
    amounts = std::move(restored);
  }
  Ranking ranking(values, sampling().weights, cohortCodes_.codes);
  std::vector<double> ranks = ranking.ranks(problem_.ties);
  QuantileGroups quantiles(ranking, values.size(), problem_.quantiles);
  return {std::move(amounts), std::move(values), std::move(ranking), std::move(ranks),
          std::move(quantiles)};
}

Groups RankedPairs::findAlike() const {
  const QuantileGroups &parents = parent_.quantiles, &children = child_.quantiles;
  std::vector<double> codes(sampling().rows);
  for (Row row = 0; row < codes.size(); ++row) {
    codes[row] = static_cast<double>((cohortOf(row) * parents.count() + parents.codeOf(row)) *
                                         children.count() +
                                     children.codeOf(row));
  }
  return groupsOf(Column::numeric("", std::move(codes)));
}

void RankedPairs::addGroup(std::string label, std::span<const Row> rows) {
  Group group{std::move(label), {rows.begin(), rows.end()}};
  std::ranges::copy_if(rows, std::back_inserter(group.finiteRows), [&](Row row) {
    return std::isfinite(child_.values[row]) && std::isfinite(parent_.values[row]);
  });
  groups_.push_back(std::move(group));
}

MobilityLine RankedPairs::line(std::size_t group, StatusScale scale) const {
  if (scale == StatusScale::Levels) {
    return {{parent_.values}, {child_.values}, sampling().weights, groups_[group].finiteRows};
  }
  return {{parent_.ranks, &parent_.ranking, problem_.ties},
          {child_.ranks, &child_.ranking, problem_.ties},
          sampling().weights,
          groups_[group].rows};
}

std::vector<Association::Bin> RankedPairs::bins(std::span<const Row> rows,
                                                StatusScale scale) const {
  const bool ranks = scale == StatusScale::Ranks;
  const Numbers& x = ranks ? parent_.ranks : parent_.values;
  const Numbers& y = ranks ? child_.ranks : child_.values;
  std::optional<Ranking> own;
  if (problem_.cohort || rows.size() < x.size()) {
    own.emplace(picked(x, rows), picked(sampling().weights, rows));
  }
  const Ranking& ranking = own ? *own : parent_.ranking;
  std::vector<std::vector<Row>> members(problem_.bins);
  for (Row i = 0; i < rows.size(); ++i) {
    const auto bin = static_cast<int>(ranking.spanOf(i).middle() * problem_.bins);
    members[std::min(bin, problem_.bins - 1)].push_back(rows[i]);
  }
  std::vector<Association::Bin> bins;
  for (const std::vector<Row>& held : members) {
    if (held.empty()) continue;
    double weight = 0, parents = 0, children = 0;
    for (const Row row : held) {
      weight += sampling().weight(row);
      parents += sampling().weight(row) * x[row];
      children += sampling().weight(row) * y[row];
    }
    bins.push_back(
        {parents / weight, children / weight,
         ranks ? basisOf(sampling(), held)
               : weakest(basisOfMean(sampling(), x, held), basisOfMean(sampling(), y, held))});
  }
  return bins;
}

Interval RankedPairs::rankSlopesOverTies(double chosen) const {
  Interval range{chosen, chosen};
  for (const double ties : {0.0, 0.5, 1.0}) {
    if (ties == problem_.ties) continue;
    const std::vector<double> x = parent_.ranking.ranks(ties), y = child_.ranking.ranks(ties);
    const double slope = MobilityLine({x}, {y}, sampling().weights, groups_[0].rows).slope();
    range = {std::min(range.low, slope), std::max(range.high, slope)};
  }
  return range;
}

// Among m rows, Spearman's correlation falls short by 3 (rho - tau) / (m + 1), or about rho / m.
double RankedPairs::cohortBias(double slope) const {
  return problem_.cohort ? std::abs(slope) * parent_.ranking.ownShare() : 0;
}

bool RankedPairs::tiesSpanQuantiles() const {
  const auto spans = [&](const RankSpan& span) {
    const double most =
        span.shareIn(static_cast<int>(span.middle() * problem_.quantiles), problem_.quantiles);
    return span.to - span.from > 0.02 && most < 1 - 1e-9;
  };
  return std::ranges::any_of(child_.ranking.spans(), spans) ||
         std::ranges::any_of(parent_.ranking.spans(), spans);
}

}  // namespace kinscope
