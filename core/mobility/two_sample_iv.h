#pragma once

#include "core/base/progress.h"
#include "core/data/term.h"
#include "core/mobility/shared_levels.h"
#include "core/stats/estimates.h"

// Two-sample 2SLS. Q are the instruments and controls, W the regressors, P the OLS of W on Q in the
// second sample, p that of y on Q in the first, and A = Q1'Q1. Then b = G p with
// G = (P'AP)^-1 P'A, and Var(b) = G (Var(p) + Var(P b)) G', with no small-sample factor.
namespace kinscope {

// One of the samples, with its variables as they are in its table.
struct IvSample {
  Sample rows;
  // The outcome in the first sample, the endogenous regressors in the second.
  std::vector<Term> own;
  // The two samples list the same terms in the same order.
  std::vector<Term> controls;
  std::vector<Term> instruments;
};

struct TwoSampleProblem {
  std::array<IvSample, 2> samples;
  double level = 0.95;
};

// A numeric instrument's mean, or a category's share, in the two samples.
struct InstrumentBalance {
  TermName term;
  bool isShare = false;
  std::array<double, 2> means = {};
  double standardizedDifference = kMissing;  // over the root of the mean of the two variances
};

struct TwoSampleFirstStage {
  TermName regressor;
  std::vector<Coefficient> instruments;
  TestResult f;
  double partialRSquared = kMissing;
  double conditionalF = kMissing;  // Sanderson and Windmeijer's, with several regressors
  // The share of the coefficient that the first stage's noise is expected to take away.
  double attenuation = 0;
};

// With one regressor, one categorical instrument and no controls, the estimate is the slope of a
// line through these.
struct CategoryMeans {
  std::string label;
  std::array<double, 2> means = {};   // of the outcome and of the regressor
  std::array<double, 2> errors = {};  // missing with weights, clusters or a single row
  Basis basis;                        // of the weaker mean
};

struct TwoSampleResult {
  std::vector<CategoryMeans> categories;  // empty for any other model
  Estimates estimates;                    // endogenous, controls, constant
  std::vector<Coefficient> naive;         // with errors that take the first stage as known
  std::vector<TwoSampleFirstStage> firstStages;
  std::vector<Coefficient> reducedForm;
  std::vector<InstrumentBalance> balance;  // before any row is dropped
  std::vector<LoneLevel> loneLevels;       // whose rows are dropped
  std::vector<TermName> collinear;         // in either sample; dropped from both
  std::vector<Sample> samples;             // without those rows
  // Kish's effective numbers. Without clusters the two are the same.
  std::array<double, 2> effectiveRows = {}, effectiveClusters = {};
};

// The estimates' errors come from the samples' bootstrap or replicates, if they have any. Throws an
// Error if there are too few rows or instruments, or the outcome does not vary.
TwoSampleResult twoSampleIv(const TwoSampleProblem& problem, Progress& progress);

}  // namespace kinscope
