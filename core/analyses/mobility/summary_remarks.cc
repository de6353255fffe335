#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/analyses/mobility/summary_report.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

std::string groupName(const GroupMobility& group) {
  return group.label.empty() ? "the whole sample" : inQuotes(group.label);
}

void addRankRemarks(Report& report, const MobilityProblem& problem, const MobilityResult& result) {
  report.notes.push_back(fmt::format(
      "Ranks are {} from 0 to 100, {}{}. {}",
      problem.ties == 0.5 ? "mid-ranks"
                          : fmt::format("the share below plus {} of the share tied,",
                                        formatNumber(problem.ties, Format::exact())),
      problem.cohort ? "within " + inQuotes(problem.cohort->name()) : "among the rows used",
      problem.group ? ", with all groups of " + inQuotes(problem.group->name()) + " ranked together"
                    : "",
      problem.hasClassicalErrors()
          ? "The classical errors of the line take the ranks as known; robust ones do not."
          : "Their errors allow for the ranks being estimated."));
  const double se = result.all[MobilityMeasure::RankSlope].estimate.se;
  if (const auto [low, high] = result.rankSlopesOverTies; high - low > std::max(se, 0.001)) {
    constexpr double kSubstantial = 0.05;
    (high - low > kSubstantial ? report.warnings : report.notes)
        .push_back(fmt::format(
            "The rank-rank slope runs {} with the rule for ties, which is more than its "
            "standard error. Report that range, or say how ties are ranked (ties).",
            report.mention("from " + formatNumber(low) + " to " + formatNumber(high))));
  }
  if (result.cohortBias > 0.4 * se) {
    report.warnings.push_back(fmt::format(
        "The cohorts are so small that ranking within them pulls the rank-rank slope towards zero "
        "by about {}, which its interval does not allow for. Merge cohorts.",
        report.mention(formatNumber(result.cohortBias))));
  }
}

// Robust errors are too small where a few rows or clusters hold most of the parents' variation.
void addFewUnitsWarning(Report& report, const MobilityProblem& problem,
                        const MobilityResult& result) {
  std::vector<std::string> names;
  double fewest = kInfinity;
  bool ranksToo = false;
  for (const GroupMobility* group : result.wholeAndGroups()) {
    if (!group->levels.restsOnFew && !group->ranks.restsOnFew) continue;
    names.push_back(groupName(*group));
    fewest = std::min({fewest, group->levels.effectiveUnits, group->ranks.effectiveUnits});
    ranksToo = ranksToo || group->ranks.restsOnFew;
  }
  if (names.empty()) return;
  report.warnings.push_back(fmt::format(
      "In {}, {} rest in effect on as few as {}, so their intervals may be too narrow.{}",
      listed(names, "and", 6), ranksToo ? "the measures" : "the slope and the correlation",
      counted(std::lround(fewest), problem.sample.sampling().clusters ? "cluster" : "row"),
      ranksToo             ? ""
      : problem.logarithms ? " Go by the ranks."
                           : " Go by the ranks, or take logarithms of a skewed status."));
}

// A file of cells fills its grid of values, with one row for each pair.
void addCellsWarning(Report& report, const RankedPairs& pairs) {
  constexpr std::size_t kFewest = 9, kMost = 100'000;
  const std::size_t rows = pairs.sampling().rows;
  if (!pairs.hasCoarseParents() || rows < kFewest || rows > kMost) return;
  std::set<double> parents, children;
  std::set<std::tuple<std::size_t, Code, double, double>> cells;
  const std::size_t first = pairs.groups() > 1 ? 1 : 0;
  for (std::size_t group = first; group < pairs.groups(); ++group) {
    for (const Row row : pairs.rows(group)) {
      const double parent = pairs.parent().values[row], child = pairs.child().values[row];
      if (!cells.emplace(group, pairs.cohortOf(row), parent, child).second) return;
      parents.insert(parent);
      children.insert(child);
    }
  }
  const std::size_t tables = (pairs.groups() - first) * pairs.cohorts().size();
  if (4 * rows < 3 * tables * parents.size() * children.size()) return;
  report.warnings.push_back(fmt::format(
      "Each pair of values has one row, so the rows look like the cells of a table. {} Name the "
      "column that counts the people (counts).",
      pairs.sampling().weights.empty()
          ? "Every cell now counts as one person."
          : "The estimates are weighted, but their errors take a cell for one person and are too "
            "large."));
}

}  // namespace

void addSummaryRemarks(Report& report, const MobilityProblem& problem,
                       const MobilityResult& result) {
  addCellsWarning(report, *result.pairs);
  std::vector<std::string> thin;
  for (const GroupMobility* group : result.wholeAndGroups()) {
    if (isMissing((*group)[MobilityMeasure::Correlation].estimate.value) ||
        isMissing(group->ranks.slope)) {
      thin.push_back(groupName(*group));
    }
  }
  if (!thin.empty()) {
    report.warnings.push_back(fmt::format(
        "Some cells are empty for {}: there are too few rows, clusters or distinct values.",
        listed(thin, "and", 6)));
  } else if (result.groups.size() > 1 && (isMissing(result.equalSlopes.statistic) ||
                                          isMissing(result.equalRankSlopes.statistic))) {
    report.warnings.emplace_back(
        "A test of equal slopes is empty because its covariance is singular, as it is with fewer "
        "clusters than groups or an extreme outlier.");
  }
  if (const std::size_t lost = result.all.ranks.rows - result.all.levels.rows; lost > 0) {
    report.warnings.push_back(
        fmt::format("{} a value of zero or less, which has no logarithm. They are left out of the "
                    "elasticity and the correlation, and tie at the bottom of the ranks. The "
                    "elasticity of expected income keeps such children.",
                    counted(lost, "row has", "rows have")));
  }
  addFewUnitsWarning(report, problem, result);
  addRankRemarks(report, problem, result);
  if (result.pairs->tiesSpanQuantiles()) {
    report.notes.emplace_back(
        "Tied values that span several quantile groups are shared out between them in proportion.");
  }
  if (result.groups.size() > MobilityResult::kMostGroupsInEstimates) {
    report.notes.emplace_back(
        "With so many groups, combinations can use the whole sample’s measures only.");
  }
  if (result.groups.size() > kMostGroupPanels) {
    report.notes.emplace_back(
        "To shrink, rank or map the groups’ estimates, analyse them as places (mobility-places).");
  }
  const Sampling& sampling = problem.sample.sampling();
  std::string degrees = sampling.isSurvey()
                            ? " Intervals and tests use the design’s degrees of freedom."
                            : " Intervals and tests use Satterthwaite’s degrees of freedom.";
  if (problem.hasClassicalErrors()) degrees.clear();
  report.notes.push_back(
      fmt::format("Standard errors are {}.{}", problem.sample.errorWords(), degrees));
  for (const Generation* generation : {&problem.child, &problem.parent}) {
    if (!generation->age) continue;
    report.notes.push_back(fmt::format("{} is adjusted for {} and its square.",
                                       inQuotes(generation->status.name()),
                                       inQuotes(generation->age->name())));
  }
}

}  // namespace kinscope
