#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/base/progress.h"
#include "core/stats/estimates.h"

// The measures of mobility between two generations. docs/methods/mobility-summary.md has the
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
  // Takes logarithms. A status of zero or less then ranks at the bottom, and is left out of the
  // line in levels.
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

// A group's quantities are these, in this order, and then the cells of its transition matrix.
enum class MobilityMeasure {
  Slope,
  Correlation,
  RankSlope,
  Upward,  // the expected rank of a child whose parent is at the 25th percentile
  ExpectedElasticity,
  AboveParents,
  LowerBound,  // on the mean rank of the children of the bottom half of parents
  UpperBound,
  BottomToTop,
  Prais,
  Bartholomew
};
constexpr Index placeOf(MobilityMeasure measure) { return static_cast<Index>(measure); }
inline constexpr Index kFirstCell = placeOf(MobilityMeasure::Bartholomew) + 1;

inline constexpr std::array kUsualMeasures = {MobilityMeasure::Slope, MobilityMeasure::Correlation,
                                              MobilityMeasure::RankSlope, MobilityMeasure::Upward};
// The usual ones, then the others that the problem has. The bounds are not among them.
std::vector<MobilityMeasure> measuresOf(const MobilityProblem& problem);
TermName nameOf(MobilityMeasure measure, const MobilityProblem& problem);

enum class StatusScale { Levels, Ranks };

// The child's variable against the parent's.
struct Association {
  // Rows that hold equal weight, or one tied value of the parent's variable, and their means.
  struct Bin {
    double parent = 0, child = 0;
    Basis basis;
  };

  double slope = kMissing, intercept = kMissing;  // missing if the line can have no errors
  std::size_t rows = 0;
  // The number of equal rows, or clusters, that would share the parent's variation as evenly.
  double effectiveUnits = kMissing;
  bool restsOnFew = false;  // they are too few for the interval to be trusted
  std::vector<Bin> bins;
};

struct GroupMobility {
  std::string label;
  Basis basis;
  Association levels;
  Association ranks;  // from 0 to 100, among all groups
  int quantiles = 0;
  // One that cannot be estimated has no value.
  std::vector<Quantity> quantities;

  const Quantity& operator[](MobilityMeasure measure) const { return quantities[placeOf(measure)]; }
  // The share of the children of one quantile group of parents who are in a given one.
  const Quantity& cell(int parent, int child) const {
    return quantities[kFirstCell + parent * quantiles + child];
  }
};

class RankedPairs;

struct MobilityResult {
  // The covariance of all groups' measures grows with the square of their number.
  static constexpr std::size_t kMostGroupsInEstimates = 200;
  // Above this, slopes are compared by a score test, which holds for many small groups.
  static constexpr std::size_t kMostGroupsInWaldTest = 12;

  // The measures and cells of all rows, then each group's measures: "rank-slope@north".
  Estimates estimates;
  GroupMobility all;
  std::vector<GroupMobility> groups;
  std::shared_ptr<const RankedPairs> pairs;
  TestResult equalSlopes, equalRankSlopes;  // across the groups that have one
  Interval rankSlopesOverTies;  // the lowest and the highest, with ties at 0, 0.5, 1 and as chosen
  double cohortBias = 0;        // about how far small cohorts pull the rank-rank slope towards zero

  // All rows first, then each group.
  std::vector<const GroupMobility*> wholeAndGroups() const;
};

// Throws an Error if a status does not vary.
MobilityResult measureMobility(const MobilityProblem& problem, Progress& progress);

}  // namespace kinscope
