#include "core/study/model_facts.h"

#include "core/analyses/estimate_report.h"
#include "core/base/text.h"
#include "core/options/data_options.h"
#include "core/stats/estimates.h"

namespace kinscope {
namespace {

std::vector<Cell> variablesOf(const Inputs& inputs, std::string_view option) {
  const auto* role = dynamic_cast<const VariablesOption*>(inputs.options().find(option));
  if (role == nullptr || !inputs.has(*role) || !role->applies(inputs)) return {};
  std::vector<Cell> variables;
  for (const Term& term :
       role->termsIn(inputs[role->data()], role->data().dataName(inputs), inputs)) {
    variables.push_back(Cell::keyed(term.column.name(), term.column.title()));
  }
  return variables;
}

// What declares no basis must not come to rest on the model's.
void addModelsOfEstimates(Report& report) {
  for (const auto& estimates : report.estimates) {
    report.models.push_back({.coefficients = summaryOf(estimates->coefficients()),
                             .rows = estimates->run,
                             .basis = Basis::wholeSample(),
                             .run = estimates->run});
  }
  for (ModelSummary& model : report.models) {
    for (ModelSummary::Coefficient& one : model.coefficients) {
      if (!one.term.basis().declared()) one.term = one.term.restingOn(Basis::single());
    }
  }
  if (report.models.size() != 1) return;
  for (Value value : report.values) {
    if (!value.basis.declared()) value.basis = Basis::single();
    (value.name == "n" ? report.models[0].statistics : report.models[0].details).push_back(value);
  }
}

}  // namespace

void completeModels(Report& report, const Inputs& inputs) {
  if (report.models.empty()) addModelsOfEstimates(report);
  if (report.models.empty()) return;
  const auto* data = dynamic_cast<const DataOption*>(inputs.options().find("data"));
  const std::vector<Cell> outcome = variablesOf(inputs, "outcome");
  const std::vector<Cell> controls = variablesOf(inputs, "controls");
  const std::vector<Cell> effects = variablesOf(inputs, "absorb");
  for (ModelSummary& model : report.models) {
    if (model.key.empty()) model.key = model.title.empty() ? "estimates" : asciiLower(model.title);
    if (model.outcome.empty() && outcome.size() == 1) model.outcome = outcome[0].label();
    if (data != nullptr) model.data = data->dataName(inputs);
    for (std::size_t i = 0; i < model.coefficients.size(); ++i)
      model.coefficients[i].position = i + 1;
    model.controls = controls;
    model.effects = effects;
  }
}

}  // namespace kinscope
