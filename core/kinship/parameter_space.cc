#include "core/kinship/parameter_space.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope::kinship {
namespace {

void requireMeaningful(Model model, const std::map<std::string, double>& values, const char* role) {
  for (const auto& [name, value] : values) {
    const std::optional<std::size_t> index = findParameter(model, name, KinQuantities::all());
    if (!index) {
      throw Error("The {} model has no parameter {}.", modelName(model), inQuotes(name));
    }
    const Range possible = parametersOf(model, KinQuantities::all())[*index].possible();
    if (value < possible.low || value > possible.high) {
      throw Error("The {} of {} is {}, but {}.", role, name, exactText(value),
                  possible.high > 1   ? "a variance cannot be negative"
                  : possible.low == 0 ? "a share lies between 0 and 1"
                                      : "a correlation lies between −1 and 1");
    }
  }
}

// Of the values given to a parameter or a tied pair, the one that `prefer` picks.
template <typename Prefer>
std::optional<double> givenFor(const std::map<std::string, double>& values,
                               const std::vector<std::string>& names, Prefer prefer) {
  std::optional<double> chosen;
  for (const std::string& name : names) {
    const auto found = values.find(name);
    if (found != values.end() && (!chosen || prefer(found->second, *chosen)))
      chosen = found->second;
  }
  return chosen;
}

}  // namespace

ParameterSpace::ParameterSpace(const Specification& specification, const Restrictions& restrictions)
    : specification_(specification) {
  const Model model = specification.model;
  requireMeaningful(model, restrictions.fixed, "fixed value");
  requireMeaningful(model, restrictions.lower, "lower bound");
  requireMeaningful(model, restrictions.upper, "upper bound");
  const std::vector<std::string> stems = sexedStems(model);
  for (const std::string& stem : restrictions.tied) {
    if (std::count(stems.begin(), stems.end(), stem) > 0) continue;
    throw Error("{} cannot be equal across the sexes: the {} model has no such pair.{}",
                inQuotes(stem), modelName(model), didYouMean(stem, stems));
  }

  for (const Parameter& parameter : specification.parameters()) {
    const std::string stem = parameter.stem();
    const bool tied = std::count(restrictions.tied.begin(), restrictions.tied.end(), stem) > 0;
    if (tied && parameter.sex == kFemale) {
      variables_.push_back(variables_.back());
      fixed_.push_back(fixed_.back());
      continue;
    }
    const auto names = tied ? std::vector{stem + "_m", stem + "_f"} : std::vector{parameter.name()};
    const std::optional<double> fixed = givenFor(restrictions.fixed, names, std::less());
    if (fixed != givenFor(restrictions.fixed, names, std::greater())) {
      throw Error("{} are to be equal, but are fixed at different values.", listed(names));
    }
    const std::optional<double> lower = givenFor(restrictions.lower, names, std::greater());
    const std::optional<double> upper = givenFor(restrictions.upper, names, std::less());
    const Range bounds{lower.value_or(parameter.bounds().low),
                       upper.value_or(parameter.bounds().high)};
    if (fixed && (*fixed < lower.value_or(*fixed) || *fixed > upper.value_or(*fixed))) {
      throw Error("{} is fixed at {}, outside its bounds.", names.front(), exactText(*fixed));
    }
    if (!fixed && bounds.low > bounds.high) {
      throw Error("The lower bound of {}, {}, is above its upper bound, {}.", names.front(),
                  exactText(bounds.low), exactText(bounds.high));
    }
    const bool free = !fixed && bounds.low < bounds.high;
    fixed_.push_back(fixed.value_or(bounds.low));
    variables_.push_back(free ? std::optional(size()) : std::nullopt);
    const double unit = specification.unitOf(parameter);
    if (free) addVariable({bounds.low / unit, bounds.high / unit}, parameter.starts());
  }
}

void ParameterSpace::addVariable(Range bounds, Range starts) {
  lower_.push_back(bounds.low);
  upper_.push_back(bounds.high);
  const double width = std::min(starts.high - starts.low, bounds.high - bounds.low);
  const double low = std::max(bounds.low, std::min(starts.low, bounds.high - width));
  starts_.push_back({low, low + width});
}

std::vector<Dual> ParameterSpace::parametersAt(std::span<const double> variables) const {
  const std::vector<Parameter>& parameters = specification_.parameters();
  std::vector<Dual> values(parameters.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::optional<std::size_t> slot = variables_[i];
    values[i] = slot ? Dual::variable(variables[*slot], *slot)
                     : Dual(fixed_[i] / specification_.unitOf(parameters[i]));
  }
  return values;
}

Calibration ParameterSpace::calibrationAt(std::span<const double> variables) const {
  const std::vector<Parameter>& parameters = specification_.parameters();
  Calibration calibration{specification_, fixed_};
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (const std::optional<std::size_t> slot = variables_[i]) {
      calibration.values[i] = variables[*slot] * specification_.unitOf(parameters[i]);
    }
  }
  return calibration;
}

std::vector<double> ParameterSpace::variablesOf(const Calibration& calibration) const {
  const std::vector<Parameter>& parameters = specification_.parameters();
  std::vector<double> variables(size());
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (const std::optional<std::size_t> slot = variables_[i]) {
      variables[*slot] = calibration.values[i] / specification_.unitOf(parameters[i]);
    }
  }
  return variables;
}

std::vector<double> ParameterSpace::draw(Random& random) const {
  std::vector<double> variables;
  variables.reserve(size());
  for (const Range& range : starts_) variables.push_back(random.uniform(range.low, range.high));
  return variables;
}

std::vector<std::string> sexedStems(Model model) {
  std::vector<std::string> stems;
  for (const Parameter& parameter : parametersOf(model)) {
    if (parameter.sex == kMale) stems.push_back(parameter.stem());
  }
  return stems;
}

}  // namespace kinscope::kinship
