#pragma once

#include <optional>
#include <vector>

#include "core/base/progress.h"
#include "core/stats/estimates.h"

// OLS and two-stage least squares, with the small-sample conventions of Stata's regress and
// ivregress 2sls, small. docs/methods/regression.md has the formulas.
namespace kinscope {

// Every column is cut to the sample already.
struct RegressionProblem {
  Sample sample;
  Column outcome;
  std::vector<Term> controls;
  std::vector<Term> endogenous;
  std::vector<Term> instruments;  // the excluded ones
  std::vector<Column> absorbed;
  std::vector<Term> tested;  // jointly; each is a regressor too
  bool constant = true;
  // Whether the coefficients' errors come from the sample's bootstrap or replicates, if it has any.
  bool resamples = true;
  double level = 0.95;
};

struct FirstStage {
  TermName regressor;
  std::vector<Coefficient> instruments;
  double partialRSquared = kMissing;
  TestResult classicalF;
  TestResult robustF;       // clustered if the errors are
  TestResult conditionalF;  // Sanderson-Windmeijer; only with several endogenous regressors
  // About how many standard errors 2SLS leans towards OLS, for the number of its instruments.
  double bias = 0;
};

struct AndersonRubinResult {
  ConfidenceSet set;
  std::vector<double> effects, pValues;  // the test across the range that matters
};

struct IvDiagnostics {
  std::vector<FirstStage> firstStages;
  std::vector<Coefficient> reducedForm;
  std::vector<Coefficient> ols;               // of the endogenous regressors
  std::vector<double> covariancesWithOls;     // of each one's 2SLS and OLS estimates
  std::optional<TestResult> overidentifying;  // Hansen's J; Sargan's with classical errors
  TestResult wuHausman;
  TestResult andersonRubinZero;                      // that every endogenous effect is zero
  std::optional<AndersonRubinResult> andersonRubin;  // with one endogenous regressor
  // About how often a 5% test of all the instruments rejects a true null; see expectedSize().
  double instrumentTestSize = 0.05;
};

// A coefficient whose sandwich rests on too few clusters or rows to be trusted.
struct ThinCoefficient {
  TermName term;
  double units = 0;  // see effectiveUnits()
};

// That some coefficients are all zero.
struct JointTest {
  enum class Lack { None, LoneUnit, TooFewUnits, SingularCovariance };

  TestResult test;
  Lack lack = Lack::None;      // why it has no statistic
  std::vector<TermName> lone;  // the coefficients that rest on one unit
  double expectedSize = 0.05;
};

struct RegressionResult {
  Estimates estimates;              // endogenous, controls, constant
  std::vector<TermName> collinear;  // dropped
  std::vector<ThinCoefficient> thin;
  std::size_t absorbedParameters = 0;
  double degreesOfFreedom = 0;
  double rSquared = kMissing;  // within the effects, if any are absorbed; about 0 with no constant
  double adjustedRSquared = kMissing;
  double rootMse = kMissing;
  bool perfectFit = false;
  std::optional<JointTest> slopesZero, testedZero;
  std::optional<IvDiagnostics> iv;
};

// Throws an Error if there are too few rows or instruments. In a draw of a resampling it gives only
// the estimates' values.
RegressionResult regress(const RegressionProblem& problem, Progress& progress);

// Throws an Error if the outcome is one of the terms that are to explain it.
void requireNotAmong(const Column& outcome, const std::vector<Term>& terms);

}  // namespace kinscope
