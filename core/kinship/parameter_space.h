#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "core/kinship/parameters.h"
#include "core/stats/dual.h"
#include "core/stats/random.h"

namespace kinscope::kinship {

// By the parameters' names, with variances in the outcome's units.
struct Restrictions {
  std::map<std::string, double> fixed, lower, upper;
  // Stems such as "gamma", for gamma_m = gamma_f.
  std::vector<std::string> tied;
  // As ConstraintEquations reads them.
  std::vector<std::string> equations;
};

// The variables that an optimiser moves: one for each parameter that is not fixed, or for a tied
// pair, divided by its unit.
class ParameterSpace {
 public:
  // Throws an Error if a name is unknown or the restrictions contradict each other.
  ParameterSpace(const Specification& specification, const Restrictions& restrictions);

  std::size_t size() const { return lower_.size(); }
  const std::vector<double>& lower() const { return lower_; }
  const std::vector<double>& upper() const { return upper_; }
  bool onLowerBound(std::size_t variable, double value) const {
    return value - lower_[variable] < kBinding;
  }
  bool onUpperBound(std::size_t variable, double value) const {
    return upper_[variable] - value < kBinding;
  }
  bool onBound(std::size_t variable, double value) const {
    return onLowerBound(variable, value) || onUpperBound(variable, value);
  }
  // Nothing if the parameter is fixed.
  std::optional<std::size_t> variableOf(std::size_t parameter) const {
    return variables_[parameter];
  }

  // Each parameter in its unit, with its slopes by the variables.
  std::vector<Dual> parametersAt(std::span<const double> variables) const;
  Calibration calibrationAt(std::span<const double> variables) const;
  std::vector<double> variablesOf(const Calibration& calibration) const;
  // Within the bounds, but not always feasible.
  std::vector<double> draw(Random& random) const;

 private:
  void addVariable(Range bounds, Range starts);

  Specification specification_;
  std::vector<std::optional<std::size_t>> variables_;
  std::vector<double> fixed_;  // by parameter, in the outcome's units
  std::vector<double> lower_, upper_;
  std::vector<Range> starts_;
};

// The stems of the parameters that the model has for each sex.
std::vector<std::string> sexedStems(Model model);

}  // namespace kinscope::kinship
