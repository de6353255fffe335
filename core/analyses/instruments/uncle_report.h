#pragma once

#include "core/analyses/instruments/uncle_options.h"
#include "core/report/report.h"

// The tables, figure and remarks of uncle-iv.
namespace kinscope {

enum class UncleModel { Ols, Iv, OlsAllRows, Corrected, BothParents, Homogeneous };

// A row of the table "estimates".
struct UncleEstimate {
  UncleModel model;
  ParentRole role;
  Estimate estimate;
  std::size_t rows = 0;
};

// The table, the figure, the headline values and the model summaries. They go first in the report.
void addUncleEstimates(Report& report, const UncleRequest& request,
                       const std::vector<UncleEstimate>& estimates);

void addFatherIvDetails(Report& report, const UncleRequest& request,
                        const RegressionProblem& problem, const FatherIvResult& result);
void addBothParentsDetails(Report& report, const UncleRequest& request,
                           const BothParentsResult& result);

// The estimates side by side and, for simulated families, the slopes through a scatter.
std::vector<Figure> uncleFigures(const UncleRequest& request,
                                 const std::vector<UncleEstimate>& estimates);

bool hasBothParents(UncleModel model);
Cell uncleModelCell(UncleModel model);
// "Mother", or "Mother: height" with several traits.
TermName roleName(const UncleRequest& request, ParentRole role);
Cell traitCell(const UncleRequest& request, std::size_t trait);
Cell parentCell(Parent parent);

}  // namespace kinscope
