#pragma once

#include "core/analyses/analysis.h"

namespace kinscope {

inline constexpr const char* kCurveCitation =
    "Murtazashvili, I., D. Liu and A. Prokhorov (2013). Two-sample nonparametric estimation of "
    "intergenerational income mobility. Business Analytics Working Paper 07/2013, University of "
    "Sydney.";

std::unique_ptr<const Analysis> makeMobilitySummary();
std::unique_ptr<const Analysis> makeMobilityTable();
std::unique_ptr<const Analysis> makeMobilityCurve();
std::unique_ptr<const Analysis> makeTwoSampleIv();
std::unique_ptr<const Analysis> makeSimulateCurve();
std::unique_ptr<const Simulator> makeIncomeSimulator();

}  // namespace kinscope
