#pragma once

#include <memory>

#include "core/base/progress.h"
#include "core/mobility/bandwidth_profile.h"
#include "core/mobility/matching.h"
#include "core/stats/uniform_band.h"

namespace kinscope {

// The paper's h1 and h2. One sample uses the second.
struct Bandwidths {
  ByPoint outcome = {1, 1};
  ByPoint regressors = {1, 1};
  // If there is one, the two are multiples of it, and two-stage is corrected for small samples.
  const BandwidthProfile* profile = nullptr;
};

// Local linear estimates of b(z1). The constructor does all that does not depend on the bandwidth.
// With one `by` variable, a point then costs the logarithm of the rows. Clusters that straddle
// many of its values add one pass over their rows for the whole curve.
class CurveEstimator {
 public:
  struct Options {
    CurveModel model;
    // With two samples: takes residuals from the matched sample, as the paper does.
    std::optional<MatchOn> matchedErrors;
    // Sums over the rows themselves even where a MomentTree would be faster.
    bool direct = false;
  };

  // `regressors` is null if `outcome` holds the regressors too.
  CurveEstimator(const CurveData& outcome, const CurveData* regressors, const Options& options,
                 Progress& progress);

  std::vector<CurvePoint> estimate(const std::vector<ByPoint>& points, const Bandwidths& bandwidths,
                                   Progress& progress) const;

  // What an estimate at this point would rest on, with one bandwidth for both samples.
  WindowSupport support(const ByPoint& at, const ByPoint& bandwidth) const;

  // The estimator of constant(), for refit() and influence().
  static CurveEstimator pooled(const CurveData& outcome, const CurveData* regressors,
                               bool intercept, Progress& progress);
  // The curve's own null: (two-sample) 2SLS with the same instruments and covariates, and a b that
  // does not vary. With an intercept, z1 is a control.
  static CurvePoint constant(const CurveData& outcome, const CurveData* regressors, bool intercept,
                             bool corrected, Progress& progress);

  // A draw of a resampling, with a new weight for each row of each sample. It can only refit().
  CurveEstimator reweighted(const std::vector<std::vector<double>>& weights) const;
  // The coefficients at an estimated point, with its bandwidths and method. Missing at a gap.
  Vector refit(const CurvePoint& point) const;
  // What each row of a sample adds to the error of a coefficient, with no adjustment for leverage.
  Vector influence(const CurvePoint& point, Index coefficient, std::size_t sample) const;

  // A band for each regressor, over those of the points that are no gap. Beyond 4,000 clusters or
  // rows that are not a survey's, they are pooled into that many groups, which are independent too.
  std::vector<UniformBand> bootstrap(const std::vector<ByPoint>& points,
                                     const Bandwidths& bandwidths, const BandOptions& options,
                                     Progress& progress) const;

 private:
  class Samples;
  explicit CurveEstimator(std::shared_ptr<const Samples> samples) : samples_(std::move(samples)) {}

  std::shared_ptr<const Samples> samples_;
};

}  // namespace kinscope
