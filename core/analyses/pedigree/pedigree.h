#pragma once

#include "core/analyses/analysis.h"

namespace kinscope::pedigree {

inline constexpr const char* kKinshipCitation =
    "Collado, M. D. and Ortuño-Ortín, I. (2016). Kinship Correlations and Intergenerational "
    "Mobility. Working paper.";

std::unique_ptr<const Analysis> makeKinshipCorrelations();
std::unique_ptr<const Analysis> makeSurnameLink();
std::unique_ptr<const Analysis> makeSurnameFit();
std::unique_ptr<const Simulator> makeSimulatedPopulation();

}  // namespace kinscope::pedigree
