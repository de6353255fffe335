#pragma once

#include <string_view>

#include "core/report/report.h"
#include "core/stats/regression.h"

// Warnings that any linear model can raise. Each adds nothing if there is no cause.
namespace kinscope {

void addCollinearWarning(Report& report, const std::vector<TermName>& dropped,
                         std::string_view with = "the variables before them");
void addFewClustersWarning(Report& report, std::size_t clusters);
// Also for a survey, whose degrees of freedom count.
void addFewClustersWarning(Report& report, const Sampling& sampling);
void addThinWarning(Report& report, const std::vector<ThinCoefficient>& thin,
                    const Sampling& sampling);

// "rows" or "clusters".
std::string unitsNoun(const Sampling& sampling);

}  // namespace kinscope
