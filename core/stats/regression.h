#pragma once

#include <optional>
#include <vector>

#include "core/base/progress.h"
#include "core/data/term.h"
#include "core/stats/inference.h"

// OLS and two-stage least squares with a constant, with the small-sample conventions of Stata's
// regress and ivregress 2sls, small. docs/methods/regression.md has the formulas.
namespace kinscope {

// Every column is cut to the sample already.
struct RegressionProblem {
  Column outcome;
  std::vector<Term> controls;
  std::vector<Term> endogenous;
  std::vector<Term> instruments;  // the excluded ones
  std::vector<Column> absorbed;
  Numbers weights;
  StandardErrors errors = StandardErrors::Robust;
  std::optional<Column> clusters;
  double level = 0.95;
};

struct FirstStage {
  TermName regressor;
  std::vector<Coefficient> instruments;
  double partialRSquared = kMissing;
  TestResult classicalF;
  TestResult robustF;       // clustered if the errors are
  TestResult conditionalF;  // Sanderson-Windmeijer; only with several endogenous regressors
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
};

struct RegressionResult {
  std::vector<Coefficient> coefficients;  // endogenous, controls, constant
  std::vector<TermName> collinear;        // dropped
  std::size_t clusters = 0;
  std::size_t absorbedParameters = 0;
  double degreesOfFreedom = 0;
  double rSquared = kMissing;  // within the effects, if any are absorbed
  double adjustedRSquared = kMissing;
  double rootMse = kMissing;
  bool perfectFit = false;
  TestResult slopesZero;
  std::optional<IvDiagnostics> iv;
};

// Throws an Error if there are too few rows or instruments.
RegressionResult regress(const RegressionProblem& problem, Progress& progress);

// Throws an Error if the outcome is one of the terms that are to explain it.
void requireNotAmong(const Column& outcome, const std::vector<Term>& terms);

}  // namespace kinscope
