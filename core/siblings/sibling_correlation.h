#pragma once

#include <vector>

#include "core/base/progress.h"
#include "core/stats/estimates.h"

// The share of an outcome's variance that relatives have in common, from variance components by
// REML. docs/methods/sibling-correlation.md has the formulas.
namespace kinscope::siblings {

// The columns are the table's, not yet cut to the sample.
struct Problem {
  Sample sample;
  Column outcome;
  std::vector<Term> controls;
  std::vector<Column> levels;  // outermost first
  bool panel = false;          // the last level is the person, and the rows are their years
  // Errors that take the effects to be normal. Weights, a design and a bootstrap overrule it.
  bool normalErrors = true;
  double level = 0.95;

  // The innermost of the levels that siblings share.
  std::size_t familyLevel() const { return levels.size() - (panel ? 2 : 1); }
};

// A level, or the rows' own part. The indices are positions in Result::estimates.
struct Component {
  TermName name;
  std::size_t groups = 0;
  std::size_t sharedGroups = 0;  // those with several groups of the next level, or several rows
  Index variance = 0;
  Index share = 0;
};

struct Result {
  static constexpr Index kCorrelation = 0;
  struct Controlled {
    Index correlationWithout = 0;
    Index explained = 0;  // the share of the relatives' common variance
  };

  Estimates estimates;
  Basis basis;
  std::vector<Component> components;
  std::optional<Controlled> controlled;  // if there are controls
  Index firstCoefficient = 0;            // they come last, the constant first
  std::vector<TermName> collinear;
  bool normalErrors = false;
  // With normal errors: the robust error of the correlation over its own, and the largest such
  // ratio among the variances and shares.
  double robustRatio = 1, largestRobustRatio = 1;
  bool weightsVary = false;  // within an outermost group, which then takes their mean
};

// Throws an Error if the levels are not nested, or a variance is not identified.
Result siblingCorrelation(const Problem& problem, Progress& progress);

}  // namespace kinscope::siblings
