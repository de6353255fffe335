#pragma once

#include "core/stats/anderson_rubin.h"
#include "core/stats/linear_model.h"
#include "core/twins/mothers.h"

// Regressions with an instrument z = D m that mixes the indicators D. Every estimate is linear in
// the mix m, and every score is a product of two such forms. The constructors sum the pieces over
// the rows; after that any mix, with robust or clustered errors, costs nothing that grows with
// them.
namespace kinscope {

// z'y and z'x, with the controls swept out, and their covariances with the sum of the balance
// scores.
struct InstrumentMoments {
  OneInstrument estimates;
  double reducedFormWithBalance = 0, firstStageWithBalance = 0;
};

// 2SLS of the outcome on the treatment, with the controls.
class MixedInstrument {
 public:
  // Throws an Error if the controls leave nothing of the outcome, the treatment or an indicator.
  // In a draw of a resampling it has only relevance(), effect() and the value of ols().
  MixedInstrument(const Mothers& mothers, Progress& progress);

  const Estimate& ols() const { return ols_; }
  const std::vector<TermName>& collinear() const { return collinear_; }
  double degrees() const { return degrees_; }

  // z'x with the controls swept out. The estimate has a pole where it is zero.
  double relevance(const Vector& mix) const;
  // Missing at the pole.
  double effect(const Vector& mix) const;
  // The outcome on the instrument and the controls.
  Estimate reducedForm(const Vector& mix) const;
  InstrumentMoments moments(const Vector& mix) const;
  // All but the balance F.
  InstrumentFit fit(const Vector& mix) const;

  // To first order, each estimate errs by a combination of a few sums over the rows. These give
  // its loadings on them.
  Vector olsLoadings() const { return Vector::Unit(sums_.rows(), scores_.rows()); }
  Vector effectLoadings(const Vector& mix) const;
  // Of the sum of the balance scores, which there must be.
  Vector balanceLoadings() const { return Vector::Unit(sums_.rows(), scores_.rows() + 1); }
  // With no small-sample factor.
  const Matrix& covarianceOfSums() const { return sums_; }
  // What each row adds to a combination of the sums. This alone visits the rows.
  Vector influence(const Vector& loadings) const;

 private:
  void sumScores(Index parameters, Progress& progress);
  // A variable net of the controls is a combination of a basis: the indicators, then what the
  // indicators leave of the outcome and of the treatment. A residual that is zero stays exactly so.
  Vector inBasis(const Vector& mix) const;
  // The covariance of z'u and z'v, for residuals u and v in the basis.
  double scoreCovariance(const Vector& mix, const Vector& u, const Vector& v) const;
  Estimate estimateOf(double value, double variance) const;

  Matrix gram_;           // D'D
  Vector outcome_;        // in the basis
  Vector treatment_;      // in the basis
  Vector withOutcome_;    // D'y
  Vector withTreatment_;  // D'x
  Matrix scores_;         // the covariance of D'b for each b of the basis, stacked
  Vector withBalance_;    // that of the same with the balance scores, or zero
  std::shared_ptr<const LinearModel> model_;
  std::vector<Fit> summed_;  // D'b for each b of the basis, OLS, and any balance scores
  Matrix sums_;              // their covariance
  double level_, degrees_ = kMissing, critical_ = kMissing;
  Estimate ols_;
  std::vector<TermName> collinear_;
  std::size_t rows_;
};

// The joint F of the covariates in a regression of the instrument on them and on the untested
// terms.
class BalanceTest {
 public:
  // A draw of a survey has no design of its own, so it takes the covariance of the `whole` sample.
  BalanceTest(const Mothers& mothers, Progress& progress, const BalanceTest* whole = nullptr);

  // The number of covariates, less the untested and the collinear ones.
  Index covariates() const { return slopes_.rows(); }
  double wald(const Vector& mix) const;
  double statistic(const Vector& mix) const;
  TestResult test(const Vector& mix) const;

  // For the mix (1, -lambda) that balances best. `mothers` are those of the constructor.
  double errorOfLambda(const Vector& mix) const;
  BalanceScores scores(const Mothers& mothers, const Vector& mix) const;

 private:
  // Of the slopes of two mixes.
  Matrix covarianceOf(const Vector& left, const Vector& right) const;
  // The error of lambda is this times the errors of the mix's slopes.
  Vector lambdaGradient(const Vector& mix) const;

  Matrix residuals_;   // of each indicator, as in a Fit
  Matrix influence_;   // of the slopes, as in a Fit
  Matrix slopes_;      // one column per indicator
  Matrix covariance_;  // of those columns, stacked
  double degrees_ = kMissing;
};

}  // namespace kinscope
