#pragma once

#include "core/report/report.h"

// Short ways to say what stands behind many outputs at once. docs/architecture.md has the rules.
namespace kinscope {

// Gives the basis to each of the report's values that has none yet.
void declareValues(Report& report, const Basis& basis = Basis::wholeSample());

// For a finished report that reads nobody's data, or only the reports of other analyses, which
// have been through disclosure control already.
void declareImpersonal(Report& report);

// The bases of a layer's marks. It is empty if the layer leaves it to its figure.
Bases& basesOf(Layer& layer);

}  // namespace kinscope
