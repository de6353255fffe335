#pragma once

#include <vector>

#include "core/mobility/curve.h"
#include "core/stats/estimates.h"

namespace kinscope {

// A fitted curve as Estimates. The keys are "x@12" for the coefficient of x at 12, "x@12,3" with
// two `by` variables, and "x@constant". Unless a resampling gives them, the covariances between
// points are left missing: they take a pass over the rows, and follow from the influence values.
class CurveEstimates {
 public:
  // With more coefficients at points than this, the Estimates hold only the constant.
  static constexpr std::size_t kMostQuantities = 2000;

  struct Source {
    CurveEstimator estimator;
    std::vector<CurveData> data;
    std::vector<Sample> samples;       // that the data were read from
    std::vector<TermName> regressors;  // with the titles of their curves
    std::vector<TermName> by;
    bool intercept = true;
    bool focalPoints = true;  // groups are compared on the points, and not only on the constant
  };

  // The errors come from the samples' bootstrap or replicates, if they have any. Every draw keeps
  // the points, their bandwidths and their methods.
  CurveEstimates(Source source, std::vector<CurvePoint> points, CurvePoint constant, double level,
                 Progress& progress);

  const Estimates& estimates() const { return estimates_; }
  bool isResampled() const { return estimates_.draws > 0; }

  // For resampled estimates: hands their errors back to the points that they were made of.
  void copyErrors(std::vector<CurvePoint>& points, CurvePoint& constant) const;
  // For resampled estimates: a band for each regressor.
  std::vector<UniformBand> bands(const BandOptions& options) const;

 private:
  struct Fit;

  std::shared_ptr<const Fit> fit_;
  Estimates estimates_;
};

}  // namespace kinscope
