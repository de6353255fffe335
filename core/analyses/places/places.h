#pragma once

#include <memory>

#include "core/analyses/analysis.h"

namespace kinscope {

std::unique_ptr<const Analysis> makeMobilityPlaces();
std::unique_ptr<const Simulator> makePlacesSimulator();

}  // namespace kinscope
