#include "core/mobility/ranked_pairs.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/mobility/partial_out.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

constexpr double kLowParent = 25;

Numbers picked(const Numbers& values, std::span<const Row> rows) {
  if (values.empty() || rows.size() == values.size()) return values;
  std::vector<double> kept;
  kept.reserve(rows.size());
  for (const Row row : rows) kept.push_back(values[row]);
  return kept;
}

void addBinMeans(Association& result, const Numbers& x, const Numbers& y, const Numbers& weights,
                 const Ranking& ranking, int bins) {
  std::vector<std::array<double, 3>> sums(bins);
  for (Row i = 0; i < x.size(); ++i) {
    auto& sum = sums[std::min<int>(ranking.spanOf(i).middle() * bins, bins - 1)];
    const double weight = weights.empty() ? 1 : weights[i];
    sum = {sum[0] + weight, sum[1] + weight * x[i], sum[2] + weight * y[i]};
  }
  for (const auto& sum : sums) {
    if (sum[0] == 0) continue;
    result.binParent.push_back(sum[1] / sum[0]);
    result.binChild.push_back(sum[2] / sum[0]);
  }
}

}  // namespace

RankedPairs::RankedPairs(MobilityProblem problem, Progress& progress)
    : problem_(std::move(problem)),
      cohorts_(problem_.cohort ? groupsOf(problem_.sample[*problem_.cohort]) : Groups()),
      child_(standingOf(problem_.child, progress)),
      parent_(standingOf(problem_.parent, progress)) {
  constexpr std::size_t kMostGroups = 12;
  std::vector<Row> all(problem_.sample.size());
  std::iota(all.begin(), all.end(), 0);
  addGroup({}, all);
  if (!problem_.group) return;
  const Categories levels = categorize(problem_.sample[*problem_.group]);
  if (levels.count() > kMostGroups) {
    throw Error("{} has {} values, and at most {} groups can be compared. Merge some of them.",
                inQuotes(problem_.group->name()), withCommas(levels.count()), kMostGroups);
  }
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
  if (generation.age) {
    const Numbers age = centered(picked(problem_.sample.numbers(*generation.age), finite), {});
    std::vector<double> squares(age.begin(), age.end());
    for (double& square : squares) square *= square;
    const Numbers adjusted = partialOut(
        Column::numeric(status.name(), usable),
        {{Column::numeric(generation.age->name(), age)}, {Column::numeric("", std::move(squares))}},
        picked(sampling().weights, finite), progress);
    for (std::size_t i = 0; i < finite.size(); ++i) values[finite[i]] = adjusted[i];
  }
  Ranking ranking(values, sampling().weights, cohorts_.codes);
  std::vector<double> ranks = ranking.ranks(problem_.ties);
  return {std::move(values), std::move(ranking), std::move(ranks)};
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

double RankedPairs::valueOf(MobilityMeasure measure, const MobilityLine& line) {
  if (line.rows().size() < 3 || !std::isfinite(line.slope())) return kMissing;
  if (measure == MobilityMeasure::Correlation) return line.correlation();
  return measure == MobilityMeasure::Upward ? line.heightAt(kLowParent) : line.slope();
}

Vector RankedPairs::influenceOn(MobilityMeasure measure, const MobilityLine& line) const {
  Vector weighted = Vector::Zero(static_cast<Index>(sampling().rows));
  if (isMissing(valueOf(measure, line))) return weighted;
  const RowInfluence influence =
      measure == MobilityMeasure::Correlation ? line.correlationInfluence()
      : measure == MobilityMeasure::Upward    ? line.heightInfluence(kLowParent)
                                              : line.slopeInfluence();
  for (Index row = 0; row < weighted.size(); ++row)
    weighted[row] = sampling().weight(row) * influence[row];
  return weighted;
}

double RankedPairs::classicalFactor(MobilityMeasure measure, const MobilityLine& line) {
  if (measure == MobilityMeasure::Correlation) return kMissing;
  return measure == MobilityMeasure::Upward ? line.heightFactor(kLowParent) : line.slopeFactor();
}

void RankedPairs::fillBins(Association& association, std::span<const Row> rows,
                           StatusScale scale) const {
  const bool ranks = scale == StatusScale::Ranks;
  const Numbers x = picked(ranks ? parent_.ranks : parent_.values, rows);
  const Numbers y = picked(ranks ? child_.ranks : child_.values, rows);
  const Numbers weights = picked(sampling().weights, rows);
  if (!problem_.cohort && rows.size() == parent_.values.size()) {
    addBinMeans(association, x, y, weights, parent_.ranking, problem_.bins);
  } else {
    addBinMeans(association, x, y, weights, Ranking(x, weights), problem_.bins);
  }
}

std::vector<std::vector<double>> RankedPairs::transitions(std::size_t group) const {
  const int count = problem_.quantiles;
  std::vector<std::vector<double>> matrix(count, std::vector<double>(count));
  for (const Row row : groups_[group].rows) {
    const double weight = sampling().weight(row);
    const RankSpan parent = parent_.ranking.spanOf(row), child = child_.ranking.spanOf(row);
    for (int from = 0; from < count; ++from) {
      const double mass = weight * parent.shareIn(from, count);
      for (int to = 0; mass > 1e-9 * weight && to < count; ++to) {
        matrix[from][to] += mass * child.shareIn(to, count);
      }
    }
  }
  for (std::vector<double>& shares : matrix) {
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares) share = total > 0 ? share / total : kMissing;
  }
  return matrix;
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
