#include "core/kinship/model_choice.h"

#include <algorithm>

#include "core/kinship/identification.h"

namespace kinscope::kinship {
namespace {

bool coversAll(Model model, const std::vector<Pool>& rows) {
  return std::ranges::all_of(rows, [&](const Pool& row) { return covers(model, row); });
}

bool hasParameters(Model model, const ModelNeeds& needs) {
  const auto has = [&](const std::string& name) {
    return findParameter(model, name, KinQuantities::all()).has_value();
  };
  const auto hasAll = [&](const std::map<std::string, double>& values) {
    return std::ranges::all_of(values, [&](const auto& entry) { return has(entry.first); });
  };
  const Restrictions& given = needs.restrictions;
  try {
    const ConstraintEquations equations({.model = model, .kin = KinQuantities::all()},
                                        given.equations);
  } catch (const Error&) {
    return false;
  }
  return hasAll(given.fixed) && hasAll(given.lower) && hasAll(given.upper) &&
         std::ranges::all_of(needs.parameters, has) &&
         std::ranges::all_of(given.tied, [&](const std::string& stem) { return has(stem + "_m"); });
}

// Only which parameters are held matters, so they are held at the typical values themselves.
Identification identifyAtTypicalValues(Model model, const ModelNeeds& needs) {
  FitProblem problem{.specification = {model}, .restrictions = {.tied = needs.restrictions.tied}};
  for (const Pool& row : needs.kinships) problem.addCorrelation(row, 0);
  const Calibration typical = [&] {
    const Objective objective(problem);
    return objective.space().calibrationAt(objective.drawStart(0));
  }();
  for (const auto& entry : needs.restrictions.fixed) {
    if (problem.specification.find(entry.first))
      problem.restrictions.fixed[entry.first] = typical[entry.first];
  }
  try {
    FitProblem constrained = problem;
    constrained.restrictions.equations = needs.restrictions.equations;
    return identify(constrained, typical);
  } catch (const Error&) {
    return identify(problem, typical);  // they name a parameter that no fitted row has
  }
}

}  // namespace

Model automaticModel(const ModelNeeds& needs) {
  if (coversAll(Model::MaleLine, needs.kinships) &&
      (coversAll(Model::MaleLine, needs.unfitted) || hasParameters(Model::MaleLine, needs))) {
    return Model::MaleLine;
  }
  std::optional<Model> nearly;
  Model smallest = Model::Latent;  // also if none will do, so that its error names the cause
  for (const Model model : {Model::Latent, Model::Assortative, Model::Genetic}) {
    if (!coversAll(model, needs.kinships) || !hasParameters(model, needs)) continue;
    const Identification found = identifyAtTypicalValues(model, needs);
    if (found.confounded.empty()) return model;
    if (!nearly && !found.tradesOff() && found.moments >= found.freeParameters) nearly = model;
    smallest = model;
  }
  return nearly.value_or(smallest);
}

}  // namespace kinscope::kinship
