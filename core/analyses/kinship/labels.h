#pragma once

#include <string>
#include <vector>

#include "core/kinship/identification.h"
#include "core/kinship/path_sets.h"
#include "core/options/scalar_options.h"
#include "core/report/cell.h"

// What people read for the kinship models and their parameters.
namespace kinscope::kinship {

// "Male line".
std::string modelTitle(Model model);
// Every model, with `first` as the default.
std::vector<Choice<Model>> modelChoices(Model first);

// Every ready-made list of kinships, with `first` as the default.
std::vector<Choice<PathSet>> pathSetChoices(PathSet first);

// "γ, sons", "Var(z), women".
std::string parameterLabel(const Parameter& parameter);
// "γ of sons", since the label's comma would break up a list.
std::string nameInProse(const Parameter& parameter);
Cell parameterCell(const Parameter& parameter);
// "Identified", "On lower bound".
Cell statusCell(const ParameterStatus& status, bool weak);
std::vector<Keyword> parameterKeywords(Model model, KinQuantities kin = {});
// The stems of the parameters that have a value for each sex: "gamma".
std::vector<Keyword> stemKeywords(Model model);

// One sentence for each symbol of the model.
std::string parameterLegend(const Specification& specification);

}  // namespace kinscope::kinship
