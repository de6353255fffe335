#include "core/analyses/estimate_report.h"
#include "core/analyses/instruments/uncle_report.h"

namespace kinscope {

Cell uncleModelCell(UncleModel model) {
  switch (model) {
    case UncleModel::Ols:
      return Cell::keyed("ols", "OLS");
    case UncleModel::Iv:
      return Cell::keyed("iv", "IV");
    case UncleModel::OlsAllRows:
      return Cell::keyed("ols-all-rows", "OLS, all rows");
    case UncleModel::Corrected:
      return Cell::keyed("corrected", "OLS, corrected");
    case UncleModel::BothParents:
      return Cell::keyed("both-parents", "Both parents");
    case UncleModel::Homogeneous:
      break;
  }
  return Cell::keyed("both-parents-homogeneous", "Both, unadjusted");
}

bool hasBothParents(UncleModel model) {
  return model == UncleModel::BothParents || model == UncleModel::Homogeneous;
}

TermName roleName(const UncleProblem& problem, ParentRole role) {
  const Cell parent = parentCell(role.parent);
  const Cell trait = traitCell(problem, role.trait);
  return {parent.key() + "." + trait.key(),
          parent.label() + (problem.traits.size() > 1 ? ": " + trait.label() : "")};
}

Cell traitCell(const UncleProblem& problem, std::size_t trait) {
  const Column& father = problem.traits[trait].father;
  return Cell::keyed(father.name(), father.title());
}

Cell parentCell(Parent parent) {
  return parent == Parent::Father ? Cell::keyed("father", "Father")
                                  : Cell::keyed("mother", "Mother");
}

void addUncleEstimates(Report& report, const UncleRequest& request, const UncleEffects& result) {
  const UncleProblem& problem = result.models.used;
  const std::vector<UncleEstimate>& estimates = result.effects;
  const bool several = problem.traits.size() > 1;
  ReportTable table{
      .name = "estimates",
      .title = "Effects on " + problem.outcome.title(),
      .columns = joined(
          joined({{"model", "Model"}, {"parent", "Parent"}, {"trait", several ? "Trait" : ""}},
                 estimateColumns(problem.level)),
          {{"n", "Rows", Format::count()}})};
  table.columns[table.columnIndex("t")].title.clear();
  std::vector<Value> values = {
      {"n", "Sons", static_cast<double>(estimates[0].rows), Format::count()}};
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const auto& [model, role, estimate, rows] = estimates[i];
    const Cell name = uncleModelCell(model), parent = parentCell(role.parent);
    table.add(joined(
        joined({name, parent, traitCell(problem, role.trait)}, estimateCells(estimate)), {rows}));
    if (i == 0 || estimates[i - 1].model != model) {
      report.models.push_back({name.label(),
                               problem.outcome.title(),
                               {},
                               {{"n", "Observations", static_cast<double>(rows), Format::count()}},
                               hasBothParents(model) && result.failedParentDraws
                                   ? "bootstrapped"
                                   : request.samples[0].errorWords()});
      report.models.back().key = name.key();
    }
    report.models.back().coefficients.push_back(
        summaryOf({{roleName(problem, role), estimate}})[0]);
    if (!several) report.models.back().coefficients.back().role = parent;
    if (!several && !hasBothParents(model) && model != UncleModel::OlsAllRows) {
      values.push_back({name.key(), name.label(), estimate.value});
    }
  }
  report.values = std::move(values);
  report.tables = {std::move(table)};
  report.figures = uncleFigures(problem, request.truth, estimates);
}

}  // namespace kinscope
