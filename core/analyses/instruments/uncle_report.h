#pragma once

#include "core/analyses/instruments/uncle_options.h"
#include "core/report/report.h"

// The tables, figure and remarks of uncle-iv.
namespace kinscope {

// The table, the figures, the headline values and the model summaries.
void addUncleEstimates(Report& report, const UncleRequest& request, const UncleEffects& result);

void addFatherIvDetails(Report& report, const UncleProblem& problem, const FatherFit& iv,
                        const std::vector<Reliability>& reliability);
void addBothParentsDetails(Report& report, const UncleProblem& problem,
                           const BothParentsResult& result);

// The estimates side by side and, for simulated families, the slopes through a scatter. `problem`
// has the columns as they were used.
std::vector<Figure> uncleFigures(const UncleProblem& problem, const FamiliesTruth* truth,
                                 const std::vector<UncleEstimate>& estimates);

bool hasBothParents(UncleModel model);
Cell uncleModelCell(UncleModel model);
// "Mother", or "Mother: height" with several traits.
TermName roleName(const UncleProblem& problem, ParentRole role);
Cell traitCell(const UncleProblem& problem, std::size_t trait);
Cell parentCell(Parent parent);

}  // namespace kinscope
