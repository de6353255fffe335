#include "core/analyses/kinship/true_model_options.h"

#include "core/analyses/kinship/labels.h"
#include "core/base/error.h"
#include "core/kinship/parameter_space.h"
#include "core/kinship/prediction.h"

namespace kinscope::kinship {
namespace {

// The model's parameters, then the stems that set both sexes at once.
std::vector<Keyword> settableNames(Model model, KinQuantities kin) {
  std::vector<Keyword> names = parameterKeywords(model, kin);
  for (const Keyword& stem : stemKeywords(model))
    names.push_back({stem.name, stem.label + ", both"});
  return names;
}

}  // namespace

Calibration typicalCalibration(Model model, KinQuantities kin) {
  // In the order of Quantity.
  std::array<double, kQuantities> typical = {0.1,  0.7,  0.5, 0.5, 0.4, 0.15, 0.04, 0.1,
                                             0.03, 0.85, 0.6, 0.6, 0.5, 0.09, 0.9,  0.5,
                                             0,    0.1,  0.3, 0.5, 0.3, 0.8,  0.4,  0.5};
  if (model == Model::MaleLine) typical[static_cast<std::size_t>(Quantity::VarE)] = 0;
  if (model == Model::TwoFactor) typical[static_cast<std::size_t>(Quantity::VarZ)] = 0.35;
  Calibration calibration{{.model = model, .kin = kin}};
  for (const Parameter& parameter : parametersOf(model, kin)) {
    calibration.values.push_back(typical[static_cast<std::size_t>(parameter.quantity)]);
  }
  return calibration;
}

TrueModelOptions::TrueModelOptions(OptionSet& owner, const std::vector<Choice<Model>>& models,
                                   KinQuantities kin)
    : model(owner, {"model", "True model", "How the outcome is passed on."}, models),
      parameters(owner,
                 {"parameters", "True parameters",
                  "Variances are shares. Those that are not ticked have typical values.",
                  "True parameters"},
                 [this](const Inputs& inputs) { return settableNames(inputs[model], kin_); }),
      kin_(kin) {}

Calibration TrueModelOptions::read(const Inputs& inputs) const {
  const Calibration typical = typicalCalibration(inputs[model], kin_);
  const std::map<std::string, double> given = inputs[parameters];
  Restrictions all;
  for (const Parameter& parameter : typical.specification.parameters()) {
    const auto found =
        given.find(given.contains(parameter.name()) ? parameter.name() : parameter.stem());
    all.fixed[parameter.name()] = found != given.end() ? found->second : typical[parameter.name()];
  }
  Calibration truth = ParameterSpace(typical.specification, all).calibrationAt({});
  if (const std::optional<std::string> reason = whyInfeasible(truth)) {
    throw Error("No population can have these true parameters: {}.", *reason);
  }
  return truth;
}

}  // namespace kinscope::kinship
