#pragma once

#include <string_view>

#include "core/report/report.h"
#include "core/stats/inference.h"

// Warnings that any linear model can raise. Each adds nothing if there is no cause.
namespace kinscope {

void addCollinearWarning(Report& report, const std::vector<TermName>& dropped,
                         std::string_view with = "the variables before them");
void addFewClustersWarning(Report& report, std::size_t clusters);

}  // namespace kinscope
