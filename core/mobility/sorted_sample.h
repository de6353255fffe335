#pragma once

#include <vector>

#include "core/mobility/curve_model.h"
#include "core/stats/covariance.h"

namespace kinscope {

struct RowRange {
  Index first = 0;
  Index last = 0;  // one past the end

  Index size() const { return last - first; }
};

// Rows with the same level of every factor, in ascending order of the first `by` variable. With two
// `by` variables they are also cut into strips of the second, so that a window can skip most.
struct Stratum {
  RowRange rows;
  std::vector<Code> levels;
  double secondLow = 0, secondHigh = 0;
};

// What is subtracted from the variables, so that their sums of products keep their digits.
struct Shifts {
  double outcome = 0;
  std::vector<double> regressors, instruments;  // empty for none
};

// The means of those variables whose origin does not change the estimated effects. With one sample,
// pass the same object twice.
Shifts harmlessShifts(const CurveData& outcome, const CurveData& regressors,
                      const CurveModel& model);

// A sample arranged so that each window is a few runs of rows. Dummies are never formed: within a
// stratum each is zero or the constant.
struct SortedSample {
  explicit SortedSample(const CurveData& data, const Shifts& shifts = {});
  // A draw of a resampling, with a new weight for each row of the data. Those with none are gone.
  SortedSample(const SortedSample& whole, std::span<const double> drawnWeights);

  // `by`, `values` and `weights` end in this many rows of no weight, for vector instructions to
  // read.
  static constexpr Index kSpareRows = 8;

  Index rows() const { return values.rows() - kSpareRows; }
  Index variables() const { return values.cols(); }
  // The clusters, or else the rows in their order here.
  Index units() const { return clusters.empty() ? rows() : clusterCount; }

  std::vector<Code> strataOfRows() const;

  // For a survey: a column of `totals` as covarianceOf() takes it. It has a row for each of the
  // `listed` units, or for all if none is.
  SparseScores surveyScores(const Matrix& totals, Index column,
                            std::span<const Index> listed = {}) const;
  // Of each column's sum, under the sample's design.
  Vector variances(const Matrix& totals, std::span<const Index> listed = {}) const;

  Sampling sampling;           // of the data, in their own order
  double degrees = kInfinity;  // of freedom, of a survey
  std::vector<Row> order;      // the data's row behind each one here
  Matrix by;
  // The constant, the numeric instruments, the centred covariates, any regressors, and any outcome.
  Matrix values;
  Index instruments = 0;  // with the constant and the covariates
  Index covariates = 0;
  Index regressors = 0;
  bool hasOutcome = false;
  Vector weights;  // they sum to 1
  double squaredWeights = 0;
  std::vector<Code> clusters;  // empty for none
  Index clusterCount = 0;
  std::vector<Index> levelCounts;  // of each factor
  std::vector<Stratum> strata;

 private:
  void scaleWeights();

  std::vector<Row> rowOfCluster_;  // one of the data's, for each cluster of a survey
};

// The groups, each divided further by `codes`.
Groups crossed(const Groups& groups, const Groups& codes);

}  // namespace kinscope
