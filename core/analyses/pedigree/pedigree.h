#pragma once

#include "core/analyses/analysis.h"
#include "core/analyses/kinship/citation.h"

namespace kinscope::pedigree {

std::unique_ptr<const Analysis> makeKinshipCorrelations();
std::unique_ptr<const Analysis> makeSurnameLink();
std::unique_ptr<const Analysis> makeSurnameFit();
std::unique_ptr<const Simulator> makeSimulatedPopulation();

}  // namespace kinscope::pedigree
