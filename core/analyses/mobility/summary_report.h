#pragma once

#include "core/measures/ranked_pairs.h"
#include "core/report/report.h"

// The parts of mobility-summary's report.
namespace kinscope {

// Up to so many groups have a line each in the legend, and a panel each among the heat maps.
inline constexpr std::size_t kMostNamedGroups = 6, kMostGroupPanels = 12;

std::vector<Figure> summaryFigures(const MobilityProblem& problem, const MobilityResult& result);
// The rows themselves, as points or as counts in a grid.
Figure rowsFigure(const MobilityResult& result, StatusScale scale);
void addSummaryTables(Report& report, const MobilityProblem& problem, const MobilityResult& result);
// The warnings and notes.
void addSummaryRemarks(Report& report, const MobilityProblem& problem,
                       const MobilityResult& result);

// "Father’s income, logarithm" or "Father’s income, rank".
std::string statusTitle(const Generation& generation, const MobilityProblem& problem,
                        StatusScale scale);
// Of a group's points, the same in every figure.
Marker groupMarker(std::size_t group);
// The fitted line, from its first bin to its last.
Line fittedLine(const Association& fit, std::string label, Color color);

}  // namespace kinscope
