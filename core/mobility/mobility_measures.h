#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/base/progress.h"
#include "core/stats/estimates.h"

// The usual measures of mobility between two generations. docs/methods/mobility-summary.md has the
// conventions.
namespace kinscope {

struct Generation {
  Column status;
  std::optional<Column> age;  // the status is adjusted for it and its square
};

// The columns are those of the sample's table.
struct MobilityProblem {
  Sample sample;
  Generation child, parent;
  // Takes logarithms. A status of zero or less then counts in the ranks alone, at the bottom.
  bool logarithms = false;
  std::optional<Column> cohort;  // both generations are ranked within it
  std::optional<Column> group;
  double ties = 0.5;  // the share of the rows tied with one that count as below it
  int quantiles = 5;
  int bins = 20;
  double level = 0.95;

  bool hasClassicalErrors() const {
    return sample.sampling().classical && !sample.sampling().bootstrap;
  }
};

enum class MobilityMeasure { Slope, Correlation, RankSlope, Upward };
inline constexpr std::array kMobilityMeasures = {
    MobilityMeasure::Slope, MobilityMeasure::Correlation, MobilityMeasure::RankSlope,
    MobilityMeasure::Upward};
enum class StatusScale { Levels, Ranks };
StatusScale scaleOf(MobilityMeasure measure);
// "elasticity", "correlation", "rank-slope", "upward-rank".
TermName nameOf(MobilityMeasure measure, const MobilityProblem& problem);

// The child's variable against the parent's.
struct Association {
  Estimate slope;  // missing if it cannot be estimated
  double intercept = kMissing;
  std::size_t rows = 0;
  // The number of equal rows, or clusters, that would share the parent's variation as evenly.
  double effectiveUnits = kMissing;
  bool restsOnFew = false;  // they are too few for the interval to be trusted
  // The means of both in bins of the parent's variable that hold equal weight, or one tied value.
  std::vector<double> binParent, binChild;
};

struct GroupMobility {
  std::string label;
  Association levels;
  Estimate correlation;
  Association ranks;  // from 0 to 100, among all groups
  Estimate upward;    // the expected rank of a child whose parent is at the 25th percentile
  // [parent's quantile][child's quantile]. Each row sums to 1, or is missing if no parent is in it.
  std::vector<std::vector<double>> transitions;

  const Estimate& operator[](MobilityMeasure measure) const;
};

struct MobilityResult {
  // The measures of all rows, then those of each group, with keys such as "rank-slope@north".
  Estimates estimates;
  GroupMobility all;
  std::vector<GroupMobility> groups;
  TestResult equalSlopes, equalRankSlopes;  // across the groups
  bool tiesSpanQuantiles = false;           // such rows are shared out between them
  Interval rankSlopesOverTies;  // the lowest and the highest, with ties at 0, 0.5, 1 and as chosen
  double cohortBias = 0;        // about how far small cohorts pull the rank-rank slope towards zero

  // All rows first, then each group.
  std::vector<const GroupMobility*> wholeAndGroups() const;
};

// Throws an Error if a status does not vary, or if there are more than 12 groups.
MobilityResult measureMobility(const MobilityProblem& problem, Progress& progress);

}  // namespace kinscope
