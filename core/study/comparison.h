#pragma once

#include <optional>
#include <vector>

#include "core/stats/estimates.h"
#include "core/study/runs.h"

namespace kinscope {

// The names of the runs' focal quantities, or of their curves, in order of appearance.
std::vector<TermName> focalNames(const Runs& runs, bool curves);

// The points of one curve, in ascending order.
std::vector<Index> curvePoints(const Estimates& estimates, const std::string& curve);

// The runs' curves overlaid, or their estimates along the groups or variants.
std::optional<Figure> comparisonFigure(const Runs& runs);

// How many of the focal quantities are tested. Each test may take a pass over the rows, and costs
// the cube of the number of groups.
std::size_t testedEstimates(const Runs& runs);

// Adds the table "equality", if there are groups with estimates.
void addEqualityTests(Report& report, const Runs& runs);

// Puts a comparison of the runs' estimates before the report's other figures, and adds the tests
// that the groups are equal.
void addComparison(Report& report, const Runs& runs);

}  // namespace kinscope
