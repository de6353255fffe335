#pragma once

#include <optional>
#include <vector>

#include "core/kinship/moment_errors.h"
#include "core/stats/inference.h"

// Which relatives would help? What one more kinship would do for one parameter, if it were measured
// on a sample of its own and came out as the fit predicts.
//
// Some two hundred kinships are screened by how much their slopes would add to the information,
// with each parameter's natural range standing in for what the moments leave open. The best of each
// family of kinships, or in a large model of the leading families, is then really added, and the
// profile interval is found again. All moments count as independent and weigh by their inverse
// variances.
namespace kinscope::kinship {

// What is known of the parameter. Both are missing if it is not identified.
struct Precision {
  double se = kMissing;
  Interval interval;

  double width() const { return interval.high - interval.low; }
};

struct Addition {
  Path path;
  double correlation = 0;  // as predicted
  Precision precision;
};

struct Plan {
  std::size_t parameter = 0;
  double pairs = 0;  // of each added kinship
  Precision now;
  std::vector<Addition> additions;  // that identify the parameter, the narrowest interval first
  std::vector<Path> together;       // if none does alone: near ones that would, if there are any
};

struct PlanOptions {
  std::size_t parameter = 0;  // a free one
  // By default the median that the errors imply. If they are unknown it is 10,000, and the fitted
  // moments are taken to have as many.
  std::optional<double> pairs;
  double level = 0.95;
};

Plan planKinships(const FitProblem& problem, const ModelFit& fit, const MomentErrors& errors,
                  const PlanOptions& options, Progress& progress);

}  // namespace kinscope::kinship
