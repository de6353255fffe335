#include "core/mobility/mobility_measures.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/mobility/mobility_line.h"
#include "core/mobility/partial_out.h"
#include "core/stats/linear_model.h"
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

struct Standing {
  Numbers values;  // minus infinity where there is no logarithm
  Ranking ranking;
  Numbers ranks;
};

Standing standingOf(const Generation& generation, const MobilityProblem& problem,
                    std::span<const Code> cohorts, Progress& progress) {
  const Column& status = generation.status;
  std::vector<double> values(status.numbers().begin(), status.numbers().end());
  std::vector<Row> finite;
  for (Row row = 0; row < values.size(); ++row) {
    if (problem.logarithms) values[row] = values[row] > 0 ? std::log(values[row]) : -kInfinity;
    if (std::isfinite(values[row])) finite.push_back(row);
  }
  const Numbers usable = picked(values, finite);
  const Summary summary = summarize(usable);
  if (!(summary.max > summary.min)) {
    throw Error("{} has fewer than two distinct {}values, so it shows no mobility.",
                inQuotes(status.name()), problem.logarithms ? "positive " : "");
  }
  if (!std::isfinite(summary.sd)) {
    throw Error("The values of {} are too large to square. Rescale it.", inQuotes(status.name()));
  }
  if (generation.age) {
    const Numbers age = centered(picked(generation.age->numbers(), finite), {});
    std::vector<double> squares(age.begin(), age.end());
    for (double& square : squares) square *= square;
    const Numbers adjusted = partialOut(
        Column::numeric(status.name(), usable),
        {{Column::numeric(generation.age->name(), age)}, {Column::numeric("", std::move(squares))}},
        picked(problem.weights, finite), progress);
    for (std::size_t i = 0; i < finite.size(); ++i) values[finite[i]] = adjusted[i];
  }
  Ranking ranking(values, problem.weights, cohorts);
  std::vector<double> ranks = ranking.ranks(problem.ties);
  return {std::move(values), std::move(ranking), std::move(ranks)};
}

void fillBins(Association& result, const Numbers& x, const Numbers& y, const Numbers& weights,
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

enum class StatusScale { Levels, Ranks };

// What a test of equal slopes needs, with an entry for each group whose slope has an error.
struct GroupSlopes {
  std::vector<double> values, classicalFactors;
  std::vector<Influence> influences;
  double residualSquares = 0;
};

class Measurer {
 public:
  Measurer(const MobilityProblem& problem, std::span<const Code> cohorts,
           const SamplingUnits& units, Progress& progress)
      : problem_(problem),
        units_(units),
        progress_(progress),
        child_(standingOf(problem.child, problem, cohorts, progress)),
        parent_(standingOf(problem.parent, problem, cohorts, progress)) {}

  GroupMobility measure(std::string label, std::span<const Row> rows, GroupSlopes& levelSlopes,
                        GroupSlopes& rankSlopes) const {
    constexpr double kLowParent = 25;
    GroupMobility group{.label = std::move(label), .transitions = transitions(rows)};
    const std::vector<Row> finite = usable(rows, StatusScale::Levels);
    const MobilityLine levels = lineOf(finite, StatusScale::Levels);
    group.levels = associate(levels, StatusScale::Levels, levelSlopes);
    if (!isMissing(group.levels.slope.value) && !isMissing(levels.correlation())) {
      group.correlation = estimateOf(levels.correlation(), levels.correlationInfluence(), levels,
                                     group.levels, StatusScale::Levels);
    }
    const MobilityLine ranks = lineOf(rows, StatusScale::Ranks);
    group.ranks = associate(ranks, StatusScale::Ranks, rankSlopes);
    if (isMissing(group.ranks.slope.value)) return group;
    const double height = ranks.heightAt(kLowParent);
    group.upward = classical() ? classicalEstimate(height, ranks.heightFactor(kLowParent), ranks)
                               : estimateOf(height, ranks.heightInfluence(kLowParent), ranks,
                                            group.ranks, StatusScale::Ranks);
    return group;
  }

  // The Wald test of each group's slope less the first's. Unless the errors are classical, it is
  // referred to Hotelling's distribution with the covariance's degrees of freedom.
  TestResult equalSlopes(GroupSlopes slopes, std::size_t groups, std::span<const Row> all,
                         StatusScale scale) const {
    if (groups < 2 || slopes.values.size() < groups) return {};
    auto& [values, factors, influences, residualSquares] = slopes;
    const Index tested = std::ssize(values) - 1;
    const Vector differences = Vector::Map(&values[1], tested).array() - values[0];
    const std::vector<Row> rows = usable(all, scale);
    const auto q = static_cast<double>(tested);
    const double parameters = 2 * (q + 1);
    const double most = degreesOf(rows, parameters);
    if (classical()) {
      Matrix covariance = Matrix::Constant(tested, tested, factors[0]);
      covariance.diagonal() += Vector::Map(&factors[1], tested);
      return fTest(waldStatistic(differences, covariance * residualSquares / most) / q, q, most);
    }
    for (Index g = 1; g <= tested; ++g) {
      std::transform(influences[g].begin(), influences[g].end(), influences[0].begin(),
                     influences[g].begin(), std::minus());
    }
    const InfluenceCovariance covariance = units_.covariance(std::span(influences).subspan(1));
    const double degrees = std::min(covariance.degrees, most);
    if (degrees < q) return {};
    const double wald =
        waldStatistic(differences, covariance.matrix * factorOf(rows, parameters, scale));
    return fTest(wald / q * (degrees - q + 1) / degrees, q, degrees - q + 1);
  }

  Interval rankSlopesOverTies(std::span<const Row> rows, double chosen) const {
    Interval range{chosen, chosen};
    for (const double ties : {0.0, 0.5, 1.0}) {
      if (ties == problem_.ties) continue;
      const std::vector<double> x = parent_.ranking.ranks(ties), y = child_.ranking.ranks(ties);
      const double slope = MobilityLine({x}, {y}, problem_.weights, rows).slope();
      range = {std::min(range.low, slope), std::max(range.high, slope)};
    }
    return range;
  }

  // Among m rows, Spearman's correlation falls short by 3 (rho - tau) / (m + 1), or about rho / m.
  double cohortBias(double slope) const {
    return problem_.cohort ? std::abs(slope) * parent_.ranking.ownShare() : 0;
  }

  bool tiesSpanQuantiles() const {
    const auto spans = [&](const RankSpan& span) {
      const double most =
          span.shareIn(static_cast<int>(span.middle() * problem_.quantiles), problem_.quantiles);
      return span.to - span.from > 0.02 && most < 1 - 1e-9;
    };
    return std::ranges::any_of(child_.ranking.spans(), spans) ||
           std::ranges::any_of(parent_.ranking.spans(), spans);
  }

 private:
  bool classical() const { return problem_.errors == StandardErrors::Classical; }

  std::vector<Row> usable(std::span<const Row> rows, StatusScale scale) const {
    std::vector<Row> kept;
    kept.reserve(rows.size());
    std::copy_if(rows.begin(), rows.end(), std::back_inserter(kept), [&](Row row) {
      return scale == StatusScale::Ranks ||
             (std::isfinite(child_.values[row]) && std::isfinite(parent_.values[row]));
    });
    return kept;
  }

  MobilityLine lineOf(std::span<const Row> rows, StatusScale scale) const {
    const auto variable = [&](const Standing& standing) {
      return scale == StatusScale::Levels
                 ? LineVariable{standing.values}
                 : LineVariable{standing.ranks, &standing.ranking, problem_.ties};
    };
    return {variable(parent_), variable(child_), problem_.weights, rows};
  }

  bool hasErrors(const MobilityLine& line) const {
    return line.rows().size() > 2 && std::isfinite(line.slope()) && units_.count(line.rows()) > 1;
  }

  // Those of a regression on the rows: N - K, or G - 1.
  double degreesOf(std::span<const Row> rows, double parameters) const {
    return static_cast<double>(units_.count(rows)) - (problem_.clusters ? 1 : parameters);
  }

  // A regression's small-sample factor. Rank measures have none.
  double factorOf(std::span<const Row> rows, double parameters, StatusScale scale) const {
    if (scale == StatusScale::Ranks) return 1;
    const auto n = static_cast<double>(rows.size());
    const auto units = static_cast<double>(units_.count(rows));
    return units / (units - 1) * (n - 1) / (n - parameters);
  }

  Estimate estimateOf(double value, const Influence& influence, const MobilityLine& line,
                      const Association& fit, StatusScale scale) const {
    progress_.check();
    const InfluenceCovariance covariance = units_.covariance({&influence, 1});
    return estimateWith(
        value, std::sqrt(covariance.matrix(0, 0) * factorOf(line.rows(), 2, scale)), problem_.level,
        std::min({covariance.degrees, fit.effectiveUnits, degreesOf(line.rows(), 2)}));
  }

  Estimate classicalEstimate(double value, double factor, const MobilityLine& line) const {
    const double degrees = degreesOf(line.rows(), 2);
    return estimateWith(value, std::sqrt(factor * line.residualSquares() / degrees), problem_.level,
                        degrees);
  }

  Association associate(const MobilityLine& line, StatusScale scale, GroupSlopes& slopes) const {
    const std::span<const Row> rows = line.rows();
    Association result{.rows = rows.size()};
    if (rows.empty()) return result;
    const bool ranks = scale == StatusScale::Ranks;
    const Numbers x = picked(ranks ? parent_.ranks : parent_.values, rows);
    const Numbers y = picked(ranks ? child_.ranks : child_.values, rows);
    const Numbers weights = picked(problem_.weights, rows);
    if (!problem_.cohort && rows.size() == parent_.values.size()) {
      fillBins(result, x, y, weights, parent_.ranking, problem_.bins);
    } else {
      fillBins(result, x, y, weights, Ranking(x, weights), problem_.bins);
    }
    if (!hasErrors(line)) return result;
    result.intercept = line.heightAt(0);
    result.effectiveUnits = units_.effectiveCount(rows, line.leverages());
    slopes.values.push_back(line.slope());
    if (classical()) {
      slopes.classicalFactors.push_back(line.slopeFactor());
      slopes.residualSquares += line.residualSquares();
      result.slope = classicalEstimate(line.slope(), line.slopeFactor(), line);
    } else {
      slopes.influences.push_back(line.slopeInfluence());
      result.slope = estimateOf(line.slope(), slopes.influences.back(), line, result, scale);
    }
    // A normal parent's variation lies in a third of the rows. Heavy tails need many more units.
    const bool heavyTails = !ranks && 10 * result.effectiveUnits < units_.count(rows);
    result.restsOnFew = result.effectiveUnits < (heavyTails ? 15 : 7);
    return result;
  }

  std::vector<std::vector<double>> transitions(std::span<const Row> rows) const {
    const int count = problem_.quantiles;
    std::vector<std::vector<double>> matrix(count, std::vector<double>(count));
    for (const Row row : rows) {
      const double weight = problem_.weights.empty() ? 1 : problem_.weights[row];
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

  const MobilityProblem& problem_;
  const SamplingUnits& units_;
  Progress& progress_;
  Standing child_, parent_;
};

}  // namespace

std::vector<const GroupMobility*> MobilityResult::wholeAndGroups() const {
  std::vector<const GroupMobility*> each = {&all};
  for (const GroupMobility& group : groups) each.push_back(&group);
  return each;
}

MobilityResult measureMobility(const MobilityProblem& problem, Progress& progress) {
  constexpr std::size_t kMostGroups = 12;
  const Categories groups = problem.group ? categorize(*problem.group) : Categories();
  if (groups.count() > kMostGroups) {
    throw Error("{} has {} values, and at most {} groups can be compared. Merge some of them.",
                inQuotes(problem.group->name()), withCommas(groups.count()), kMostGroups);
  }
  std::optional<Groups> codes;
  if (problem.clusters) codes = groupsOf(*problem.clusters);
  const std::size_t clusters = codes ? codes->count : 0;
  if (clusters == 1) {
    throw Error("Clustered errors need at least two clusters, but {} has one value in the sample.",
                inQuotes(problem.clusters->name()));
  }
  const SamplingUnits units(problem.weights, std::move(codes));
  const Groups cohorts = problem.cohort ? groupsOf(*problem.cohort) : Groups();
  const Measurer measurer(problem, cohorts.codes, units, progress);
  std::vector<Row> all(problem.child.status.size());
  std::iota(all.begin(), all.end(), 0);
  GroupSlopes levels, ranks;
  MobilityResult result{.all = measurer.measure({}, all, levels, ranks),
                        .tiesSpanQuantiles = measurer.tiesSpanQuantiles(),
                        .clusters = clusters};
  result.rankSlopesOverTies = measurer.rankSlopesOverTies(all, result.all.ranks.slope.value);
  result.cohortBias = measurer.cohortBias(result.all.ranks.slope.value);
  levels = ranks = {};
  const GroupedRows members({groups.codes, groups.count()});
  for (std::size_t g = 0; g < groups.count(); ++g) {
    result.groups.push_back(measurer.measure(groups.labels[g], members[g], levels, ranks));
  }
  result.equalSlopes =
      measurer.equalSlopes(std::move(levels), groups.count(), all, StatusScale::Levels);
  result.equalRankSlopes =
      measurer.equalSlopes(std::move(ranks), groups.count(), all, StatusScale::Ranks);
  return result;
}

}  // namespace kinscope
