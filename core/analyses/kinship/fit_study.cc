#include "core/analyses/kinship/fit_study.h"

#include "core/analyses/kinship/labels.h"

namespace kinscope::kinship {

FittedModel::FittedModel(const MomentTable& table, FitProblem posed, Progress& progress)
    : problem(std::move(posed)),
      fit(fitModel(problem, progress)),
      identification(identify(problem, fit)),
      goodness(goodnessOf(problem, fit, table.errors.moments)),
      predicted(fit.predicted) {
  std::vector<std::size_t> rows;
  std::vector<Pool> pools;
  for (std::size_t row = 0; row < predicted.size(); ++row) {
    if (problem.moments[row].fitted() || isMissing(predicted[row])) continue;
    rows.push_back(row);
    pools.push_back(table.rows[row].pool);
  }
  const std::vector<double> determined =
      solution().determined([&](const Calibration& each) { return predictPooled(each, pools); });
  for (std::size_t i = 0; i < rows.size(); ++i) predicted[rows[i]] = determined[i];
}

bool FittedModel::lacksIdentification() const {
  return identification.tradesOff() || identification.moments < identification.freeParameters;
}

double FitStudy::trueValue(const Parameter& parameter) const {
  if (!truth) return kMissing;
  const auto index = truth->specification.find(parameter.name());
  return index ? truth->values[*index] : kMissing;
}

bool FitStudy::isWeak(std::size_t parameter) const {
  const double unit = problem().specification.unitOf(main.parameters()[parameter]);
  return isWide(errors.intervals[parameter], unit);
}

std::vector<const FittedModel*> FitStudy::models() const {
  std::vector<const FittedModel*> all = {&main};
  for (const FittedModel& other : others.models) all.push_back(&other);
  return all;
}

std::string FitStudy::titleOf(const FittedModel& one) const {
  return modelTitle(one.model()) + (repeatsMain(one) ? ", free" : "");
}

bool FitStudy::hasPerfectSorting() const {
  const auto rho = main.specification().find("rho_ym_yf");
  return rho && main.identification.parameters[*rho].free && main.estimate(*rho) > 0.999;
}

}  // namespace kinscope::kinship
