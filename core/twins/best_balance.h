#pragma once

#include "core/twins/twin_iv.h"

namespace kinscope {

// Inference at the theta of best balance that allows for its being estimated, however weakly.
//
// With J the Wald statistic of balance, r(theta) is the signed root of J(theta) - J(theta_min).
// With t(b, theta) the Anderson-Rubin t of the effect b, and rho its correlation with r, the
// statistic is
//
//   T(b) = min over theta in [-1, 1] of   r^2 + (t - rho r)^2 / (1 - rho^2)
//
// Its critical value is that of the conditional likelihood-ratio test (Moreira 2003): chi-squared
// with 1 degree of freedom where the covariates pin theta down, and with up to one for each
// covariate where they do not.
class BestBalance {
 public:
  // `model` must have a theta_min.
  BestBalance(const TwinIv& model, double level, Progress& progress);

  // The set and p are those of T, and the interval spans the set. The error is by the delta method
  // if the estimate is pinned down. Otherwise it is the least whose t interval holds the set.
  const InstrumentFit& fit() const { return fit_; }
  // The set is bounded, and that of theta stops short of -1 and 1.
  bool isPinnedDown() const;
  // The thetas that balance does not reject.
  const ConfidenceSet& thetas() const { return thetas_; }
  // The p of no effect on the outcome of `other`, a fit to some of the same rows and their
  // balance scores.
  double pOfNoEffect(const TwinIv& other, Progress& progress) const;
  // Of the estimate, by the delta method; see MixedInstrument.
  Vector loadings() const;

 private:
  double signedRoot(double theta) const;
  double pOf(double statistic) const;
  ConfidenceSet acceptedThetas(double critical, Progress& progress) const;
  ConfidenceSet acceptedEffects(double critical, Progress& progress) const;
  double drift() const;
  double deltaError() const;

  TwinIv model_;
  double lowest_;       // J at theta_min
  double highest_ = 0;  // J at its highest over all mixes, which measures how well theta is known
  InstrumentFit fit_;
  ConfidenceSet thetas_;
};

}  // namespace kinscope
