#pragma once

#include "core/measures/mobility_measures.h"
#include "core/measures/quantile_groups.h"
#include "core/mobility/mobility_line.h"

namespace kinscope {

// The statuses and ranks of a sample's children and parents. Group 0 is all rows, and the
// problem's groups follow it.
class RankedPairs {
 public:
  // With more distinct values, the parents' ranks are taken as exact.
  static constexpr std::size_t kMostCoarseValues = 25;

  struct Standing {
    Numbers amounts;  // adjusted for age, but not in logarithms
    Numbers values;   // minus infinity where there is no logarithm
    Ranking ranking;
    Numbers ranks;
    QuantileGroups quantiles;

    const Numbers& on(StatusScale scale) const {
      return scale == StatusScale::Ranks ? ranks : values;
    }
  };
  struct Cohort {
    double weight = 0;
    std::size_t rows = 0;
  };

  // Throws an Error if a status does not vary.
  RankedPairs(MobilityProblem problem, Progress& progress);

  const MobilityProblem& problem() const { return problem_; }
  const Sampling& sampling() const { return problem_.sample.sampling(); }
  const Standing& child() const { return standings_[0]; }
  const Standing& parent() const { return standings_[1]; }
  const std::vector<Cohort>& cohorts() const { return cohorts_; }
  Code cohortOf(Row row) const { return problem_.cohort ? cohortCodes_.codes[row] : 0; }

  std::size_t groups() const { return groups_.size(); }
  const std::string& label(std::size_t group) const { return groups_[group].label; }
  std::span<const Row> rows(std::size_t group) const { return groups_[group].rows; }
  bool holds(std::size_t group, Row row) const {
    return group == 0 || static_cast<std::size_t>(groupCodes_[row]) + 1 == group;
  }

  // The rows that share a cohort and both generations' quantile groups. A draw has none.
  const Groups& alike() const { return alike_; }

  // In levels, it leaves out the rows that have no logarithm. It refers to this object.
  MobilityLine line(std::size_t group, StatusScale scale) const;
  std::vector<Association::Bin> bins(std::span<const Row> rows, StatusScale scale) const;

  bool hasCoarseParents() const { return coarseParents_; }
  bool tiesSpanQuantiles() const;
  // The lowest and the highest, with ties at those of 0, 0.5 and 1 that the problem does not have.
  Interval rankSlopesOverTies() const;
  double cohortBias(double slope) const;

 private:
  struct Group {
    std::string label;
    SharedArray<Row> rows, finiteRows;
  };

  struct Status {
    Numbers amounts, values;
  };

  Status statusOf(const Generation& generation, Progress& progress) const;
  std::array<Standing, 2> rankBoth(Progress& progress) const;
  Groups findAlike() const;
  void addGroup(std::string label, const SharedArray<Row>& rows);

  MobilityProblem problem_;
  Groups cohortCodes_;
  std::vector<Cohort> cohorts_;
  std::array<Standing, 2> standings_;
  bool coarseParents_;
  Groups alike_;
  SharedArray<Code> groupCodes_;
  std::vector<Group> groups_;
};

}  // namespace kinscope
