#pragma once

#include <string>

#include "core/data/sampling.h"
#include "core/report/report.h"

// What the reports of twins and of uncles have in common.
namespace kinscope {

// For the option "bootstrap": what it draws, and an Error if there is nothing to draw.
std::string drawnUnitsText(const Sampling& sampling);
void requireNoReplicates(const Sampling& sampling);

// For a finished report whose outputs are all estimates from its whole sample, but for the cells
// and marks that say otherwise.
void declareOnWholeSample(Report& report, const Basis& whole);

}  // namespace kinscope
