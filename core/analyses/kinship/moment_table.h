#pragma once

#include "core/analyses/kinship/fit_options.h"
#include "core/kinship/moment_errors.h"
#include "core/report/cell.h"

namespace kinscope::kinship {

// Where the sampling errors of the correlations come from.
enum class ErrorBasis { None, Jackknife, StandardErrors, Pairs, Scatter };

struct SamplingErrors {
  ErrorBasis basis = ErrorBasis::None;
  MomentErrors moments;
};

// The user's table of correlations and the problem that it poses. Row i is the problem's moment i.
struct MomentTable {
  static constexpr std::size_t kMostRows = 2000;

  struct Row {
    Pool pool;
    Cell kinship;          // as typed, with its plain name
    std::size_t line = 0;  // in the data set, from 1
    double weight = 1;     // also where the row is held out
    double published = kMissing;
    Basis basis;           // its pairs, if the table has them
    bool heldOut = false;  // by the user's choice, and it has a correlation
  };
  std::vector<Row> rows;
  FitProblem problem;
  SamplingErrors errors;  // those that need no fit, so never from the scatter
  // Of the jackknife's correlations, with optimal weights; 1 for independent moments.
  std::optional<double> shrinkage;
  std::string leftOut;  // a warning about the rows whose kinship cannot be read, if there are any

  // Observed and not held out, but with the weight 0.
  bool unweighted(std::size_t row) const;
  std::size_t heldOutCount() const;
  std::size_t fittedCount() const;
  // The root of the weighted mean squared error of the rows that are held out. Missing if none is,
  // or if one has no prediction.
  double heldOutError(const std::vector<double>& predicted) const;
};

// The rows, their errors and their weights, which do not change as a parameter is dragged. The
// problem has no model yet. Throws an Error that cites the row at fault.
MomentTable readMoments(const FitOptions& options, const Inputs& inputs);

// The standard deviations, of which the male line has one.
BySex<double> readDeviations(const FitOptions& options, const Inputs& inputs, bool maleLine);

// The same table with the chosen model and its restrictions. Throws an Error that cites a row which
// the model does not cover.
MomentTable underChosenModel(MomentTable table, const FitOptions& options, const Inputs& inputs);

}  // namespace kinscope::kinship
