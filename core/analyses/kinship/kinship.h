#pragma once

#include "core/analyses/analysis.h"

namespace kinscope::kinship {

std::unique_ptr<const Analysis> makeKinshipFit();
std::unique_ptr<const Simulator> makeSimulatedMoments();

}  // namespace kinscope::kinship
