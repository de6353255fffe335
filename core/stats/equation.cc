#include "core/stats/equation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

std::string namesAt(const Design& design, const Positions& positions) {
  std::vector<std::string> names;
  for (const Index position : positions) names.push_back(inQuotes(design.name(position).key));
  return listed(names);
}

}  // namespace

void Equation::dropCollinear(const LinearModel& model) {
  const Index wanted = std::ssize(exogenous + (endogenous.empty() ? endogenous : instruments));
  const auto prune = [&](const Positions& before, Positions& candidates) {
    const Positions kept = model.independent(before + candidates);
    std::erase_if(candidates, [&](Index position) {
      const bool dropped = std::find(kept.begin(), kept.end(), position) == kept.end();
      if (dropped) collinear.push_back(position);
      return dropped;
    });
  };
  const Positions named = endogenous;
  prune({}, exogenous);
  prune(exogenous, endogenous);
  prune(exogenous, instruments);

  const auto columns = std::ssize(exogenous + (named.empty() ? named : instruments));
  if (model.degreesOfFreedom(columns, StandardErrors::Classical) <= 0) {
    throw Error(
        "The sample has only {}, too few for {} and any fixed effects. Use fewer variables.",
        counted(static_cast<std::size_t>(model.rows()), "row"), counted(wanted, "coefficient"));
  }
  if (!named.empty() && endogenous.empty()) {
    throw Error(
        "{} is collinear with the constant, the controls or the fixed effects, so it has no effect "
        "of its own to estimate. Check that it varies and is not a control too.",
        namesAt(model.design(), named));
  }
  if (instruments.size() < endogenous.size()) {
    const std::string lost = collinear.empty() ? ""
                                               : fmt::format(" once the collinear {} is dropped",
                                                             namesAt(model.design(), collinear));
    throw Error("There are too few instruments: {} for {}{}. Add one that is not also a control.",
                instruments.size(), counted(endogenous.size(), "endogenous regressor"), lost);
  }
}

std::vector<Index> Equation::reportedOrder(bool constant) const {
  std::vector<Index> order(regressors().size());
  std::iota(order.begin(), order.end(), 0);
  const auto firstEndogenous = order.begin() + std::ssize(exogenous);
  if (constant) std::rotate(order.begin(), order.begin() + 1, firstEndogenous);
  std::rotate(order.begin(), firstEndogenous, order.end());
  return order;
}

Fit Equation::fit(const LinearModel& model) const {
  const Matrix right = model.variables(regressors());
  if (endogenous.empty()) return model.ols(model.variable(outcome), right);
  std::optional<Fit> found =
      model.twoStage(model.variable(outcome), right, model.variables(allInstruments()));
  if (!found) {
    throw Error("The instruments predict nothing of {} beyond the controls. Choose others.",
                namesAt(model.design(), endogenous));
  }
  return std::move(*found);
}

Vector Equation::identifiedCoefficients(const LinearModel& draw) const {
  Equation left{outcome, exogenous, endogenous, instruments};
  left.dropCollinear(draw);
  Vector found = left.fit(draw).coefficients;
  const Positions all = regressors(), kept = left.regressors();
  if (kept.size() == all.size()) return found;
  const Matrix columns = draw.variables(kept);
  const Vector lengths = draw.crossProduct(columns, columns).diagonal().cwiseSqrt();
  for (const Index lost : all) {
    if (std::ranges::count(kept, lost) > 0) continue;
    const Vector variable = draw.variable(lost);
    const Vector shares = draw.ols(variable, columns).coefficients.cwiseAbs().cwiseProduct(lengths);
    const double length = std::sqrt(draw.crossProduct(variable, variable)(0, 0));
    found = (shares.array() > 1e-6 * length).select(kMissing, found);
  }
  Vector coefficients = Vector::Constant(std::ssize(all), kMissing);
  for (Index j = 0; j < found.size(); ++j) {
    coefficients[std::ranges::find(all, kept[j]) - all.begin()] = found[j];
  }
  return coefficients;
}

Fit Equation::conditionalStage(const LinearModel& model, Index regressor) const {
  Equation others = *this;
  others.outcome = endogenous[regressor];
  others.endogenous.erase(others.endogenous.begin() + regressor);
  return model.ols(others.fit(model).residual, model.variables(allInstruments()))
      .only(std::ssize(exogenous), std::ssize(instruments));
}

std::vector<Coefficient> coefficientsOf(const Design& design, const Positions& terms,
                                        const Vector& estimates, const Matrix& covariance,
                                        double level, double degrees) {
  std::vector<Coefficient> coefficients;
  for (Index j = 0; j < std::ssize(terms); ++j) {
    coefficients.push_back(
        {design.name(terms[j]),
         estimateWith(estimates[j], std::sqrt(covariance(j, j)), level, degrees)});
  }
  return coefficients;
}

}  // namespace kinscope
