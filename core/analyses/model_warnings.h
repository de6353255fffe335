#pragma once

#include <string_view>

#include "core/report/report.h"
#include "core/stats/regression.h"

// Warnings that any linear model can raise. Each adds nothing if there is no cause.
namespace kinscope {

// A first-stage F below this is called weak.
inline constexpr double kWeakFirstStage = 10;

void addCollinearWarning(Report& report, const std::vector<TermName>& dropped,
                         std::string_view with = "the variables before them");
// Also for a survey that has few degrees of freedom.
void addFewClustersWarning(Report& report, const Sampling& sampling);
void addThinWarning(Report& report, const std::vector<ThinCoefficient>& thin,
                    const Sampling& sampling);

// "rows" or "clusters".
std::string unitsNoun(const Sampling& sampling);

}  // namespace kinscope
