#pragma once

#include "core/mobility/mobility_line.h"
#include "core/mobility/mobility_measures.h"

namespace kinscope {

// The statuses and ranks of a sample's children and parents, and the measures that follow from
// them. Group 0 is all rows, and the problem's groups follow it.
class RankedPairs {
 public:
  // Throws an Error if a status does not vary, or if there are more than 12 groups.
  RankedPairs(MobilityProblem problem, Progress& progress);

  const MobilityProblem& problem() const { return problem_; }
  const Sampling& sampling() const { return problem_.sample.sampling(); }
  std::size_t groups() const { return groups_.size(); }
  const std::string& label(std::size_t group) const { return groups_[group].label; }

  // In levels, it leaves out the rows that have no logarithm. It refers to this object.
  MobilityLine line(std::size_t group, StatusScale scale) const;
  // From the line of the measure's scale.
  static double valueOf(MobilityMeasure measure, const MobilityLine& line);
  // With the weights applied.
  Vector influenceOn(MobilityMeasure measure, const MobilityLine& line) const;
  // What the residual variance is multiplied by. Missing for the correlation.
  static double classicalFactor(MobilityMeasure measure, const MobilityLine& line);

  void fillBins(Association& association, std::span<const Row> rows, StatusScale scale) const;
  std::vector<std::vector<double>> transitions(std::size_t group) const;
  bool tiesSpanQuantiles() const;
  Interval rankSlopesOverTies(double chosen) const;
  double cohortBias(double slope) const;

 private:
  struct Standing {
    Numbers values;  // minus infinity where there is no logarithm
    Ranking ranking;
    Numbers ranks;
  };
  struct Group {
    std::string label;
    std::vector<Row> rows, finiteRows;
  };

  Standing standingOf(const Generation& generation, Progress& progress) const;
  void addGroup(std::string label, std::span<const Row> rows);

  MobilityProblem problem_;
  Groups cohorts_;
  Standing child_, parent_;
  std::vector<Group> groups_;
};

}  // namespace kinscope
