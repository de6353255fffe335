#pragma once

#include "core/kinship/parameters.h"
#include "core/options/list_options.h"

namespace kinscope::kinship {

// Feasible values of the size that studies of schooling find, with standard deviations of 1.
Calibration typicalCalibration(Model model, KinQuantities kin = {});

// "model" and "parameters": the truth of a simulation.
class TrueModelOptions {
 public:
  // The truth also has the parameters `kin`.
  TrueModelOptions(OptionSet& owner, const std::vector<Choice<Model>>& models,
                   KinQuantities kin = {});

  // Throws an Error that names the parameters at fault if no such population can exist.
  Calibration read(const Inputs& inputs) const;

  ChoiceOption<Model> model;
  NamedNumbersOption parameters;

 private:
  KinQuantities kin_;
};

}  // namespace kinscope::kinship
