#pragma once

#include "core/project/project.h"

// The named numbers of data sets. Those of one name move together, so that two samples stay alike.
namespace kinscope {

// Those of the data sets that the analysis draws on, directly or through others.
FormulaParameters parametersOf(const Project& project, const AnalysisEntry& analysis);

// In each data set that has one of that name.
void setParameter(Project& project, const std::string& name, double value);

}  // namespace kinscope
