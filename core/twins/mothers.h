#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/data/term.h"
#include "core/stats/inference.h"

namespace kinscope {

// Each row's part in the error of the best-balancing lambda is its weight times the product of
// these. The sum of the parts has variance 1.
struct BalanceScores {
  Column residual, lever;
};

// The sample of a twin study. Every column is cut to it already, and no value is missing.
struct Mothers {
  Column outcome;
  Column treatment;
  // The columns that instruments are mixed from. For twins: same-sex pairs, opposite-sex pairs.
  std::vector<Column> indicators;
  std::vector<Term> controls;
  std::vector<Term> covariates;  // of the balance test
  std::vector<Term> untested;    // held fixed in that test, even if they are covariates too
  Sampling sampling;
  double level = 0.95;
  std::optional<BalanceScores> balanceScores;

  std::size_t size() const { return outcome.size(); }
  // The given rows, in the given order.
  Mothers select(std::span<const Row> rows) const;
  // One draw of a Resampler. A survey's rows are weighted anew. Any others are repeated, and a
  // cluster that is drawn twice counts as two.
  Mothers drawn(std::span<const double> multipliers) const;
};

// One instrument's results.
struct InstrumentFit {
  std::size_t rows = 0;
  Estimate effect;
  double firstStage = kMissing;
  TestResult firstStageF;  // infinite if the instrument predicts the treatment exactly
  ConfidenceSet andersonRubin;
  TestResult balanceF;  // missing with no covariates, or if their covariance is singular
};

}  // namespace kinscope
