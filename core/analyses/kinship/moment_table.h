#pragma once

#include "core/analyses/kinship/fit_options.h"
#include "core/kinship/fit.h"
#include "core/report/cell.h"

namespace kinscope::kinship {

// The user's table of correlations and the problem that it poses. Row i has the problem's path i
// and moment i.
struct MomentTable {
  static constexpr std::size_t kMostRows = 2000;

  struct Row {
    Cell kinship;       // as typed, with its plain name
    double weight = 1;  // as given, also where the row is held out
    double published = kMissing;
    bool heldOut = false;  // by the user's choice, and it has a correlation
  };
  std::vector<Row> rows;
  FitProblem problem;

  // Observed and not held out, but with the weight 0.
  bool unweighted(std::size_t row) const;
  std::size_t heldOutCount() const;
  std::size_t fittedCount() const;
  // The root of the weighted mean squared error of the rows that are held out. Missing if none is,
  // or if one has no prediction.
  double heldOutError(const std::vector<double>& predicted) const;
};

// Throws an Error that cites the row at fault.
MomentTable readMoments(const FitOptions& options, const Inputs& inputs);
// They stand apart from the moments, which do not change as a parameter is dragged.
Restrictions readRestrictions(const FitOptions& options, const Inputs& inputs, Model model);

}  // namespace kinscope::kinship
