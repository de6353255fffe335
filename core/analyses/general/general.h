#pragma once

#include "core/analyses/analysis.h"

namespace kinscope {

std::unique_ptr<const Analysis> makeCombination();
std::unique_ptr<const Analysis> makeDescribe();
std::unique_ptr<const Analysis> makeFigureSheet();
std::unique_ptr<const Analysis> makeRegression();
std::unique_ptr<const Analysis> makeModelTable();

}  // namespace kinscope
