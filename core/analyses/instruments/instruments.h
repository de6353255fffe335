#pragma once

#include "core/analyses/analysis.h"

namespace kinscope {

std::unique_ptr<const Analysis> makeTwinIv();
std::unique_ptr<const Analysis> makeTwinRates();
std::unique_ptr<const Analysis> makeUncleIv();
std::unique_ptr<const Analysis> makeSimulateGenes();

std::unique_ptr<const Simulator> makeMothersSimulator();
std::unique_ptr<const Simulator> makeUnclesSimulator();
std::unique_ptr<const Simulator> makeConscriptsSimulator();

inline constexpr const char* kTwinsCitation =
    "Farbmacher, H., R. Guber and J. Vikström (2016). Increasing the credibility of the twin birth "
    "instrument. IFAU Working Paper 2016:10.";
inline constexpr const char* kUnclesCitation =
    "Grönqvist, E., B. Öckert and J. Vlachos. The intergenerational transmission of cognitive and "
    "non-cognitive abilities. Online appendix.";

}  // namespace kinscope
