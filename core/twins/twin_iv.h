#pragma once

#include <memory>

#include "core/base/progress.h"
#include "core/stats/matrix.h"
#include "core/twins/mothers.h"

// The corrected twin instrument of Farbmacher, Guber and Vikström (2016). With s and o the
// indicators of same-sex and opposite-sex twins, and f the factor of Weinberg's rule,
//
//   z(theta) = s - lambda(theta) o,   lambda(theta) = f + theta (mean(s) / mean(o) - f)
//
// is valid if mothers of monozygotic twins are theta times as selected as those of dizygotic twins.
namespace kinscope {

class BalanceTest;
class MixedInstrument;

// The instrument s - lambda o.
struct TwinInstrument {
  double lambda = 0;

  Vector mix() const { return Eigen::Vector2d(1, -lambda); }
};
inline constexpr TwinInstrument kAllTwins{-1};
inline constexpr TwinInstrument kSameSexTwins{0};

struct TwinCounts {
  std::size_t sameSex = 0;
  std::size_t oppositeSex = 0;
};

// What a range of theta leaves open.
struct ThetaBounds {
  ConfidenceSet estimates;      // two rays if the first stage passes through zero
  ConfidenceSet andersonRubin;  // the union of the sets
};

// The constructor makes the passes over the rows. No other member touches them, but for
// withBalanceScores().
class TwinIv {
 public:
  // The indicators of `mothers` are s and o. Throws an Error if either kind of twins is absent.
  // A draw of a resampling has point estimates alone; for `whole`, see BalanceTest.
  TwinIv(const Mothers& mothers, double shareOfBoys, Progress& progress,
         const BalanceTest* whole = nullptr);

  const TwinCounts& counts() const { return counts_; }
  const std::vector<TermName>& collinear() const;
  bool hasCovariates() const;
  // Among twins, by Weinberg's rule. It is negative if opposite-sex pairs are too many.
  double monozygoticShare() const { return (ratio_ - factor_) / (ratio_ + 1); }

  TwinInstrument corrected(double theta) const { return {factor_ + theta * (ratio_ - factor_)}; }
  // The theta in [-1, 1] with the lowest balance F; missing if there is no balance F.
  double thetaMin() const { return thetaMin_; }
  // Where the first stage is zero; missing if theta does not move it.
  double pole() const;

  const Estimate& ols() const;
  double effect(TwinInstrument instrument) const;
  Estimate reducedForm(TwinInstrument instrument) const;
  InstrumentFit fit(TwinInstrument instrument) const;
  ThetaBounds bounds(Interval thetas) const;

  // The constructor's `mothers`, with their balance scores if there is a theta_min.
  Mothers withBalanceScores(Mothers mothers) const;
  const MixedInstrument& instrument() const { return *instrument_; }
  const BalanceTest& balance() const { return *balance_; }

 private:
  double findThetaMin(Progress& progress) const;

  TwinCounts counts_;
  double factor_;
  double ratio_;  // mean(s) / mean(o)
  std::shared_ptr<const BalanceTest> balance_;
  double thetaMin_;
  std::shared_ptr<const MixedInstrument> instrument_;
};

}  // namespace kinscope
