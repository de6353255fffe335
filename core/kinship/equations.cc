#include "core/kinship/equations.h"

namespace kinscope::kinship {
namespace {

std::vector<Dual> inUnits(const Calibration& calibration) {
  const Specification& specification = calibration.specification;
  std::vector<Dual> values;
  for (const Parameter& parameter : specification.parameters()) {
    values.emplace_back(calibration.values[values.size()] / specification.unitOf(parameter));
  }
  return values;
}

}  // namespace

Coefficients::Coefficients(const Specification& specification, std::span<const Dual> values)
    : model(specification.model) {
  const auto set = [&](Quantity quantity, Sex sex, const Dual& value) {
    for (const Sex each : kSexes) {
      if (admits(sex, each)) values_[static_cast<std::size_t>(quantity)][each] = value;
    }
  };
  const bool maleLine = model == Model::MaleLine;
  for (const Sex sex : kSexes) {
    sd[sex] = maleLine ? 1 : specification.sd[sex] / std::sqrt(specification.unitVariance());
  }
  set(Quantity::AlphaY, kEitherSex, maleLine ? 1 : 0.5);
  set(Quantity::AlphaZ, kEitherSex, maleLine ? 1 : 0.5);
  set(Quantity::Gamma, kEitherSex, 1);
  set(Quantity::IdenticalZ, kEitherSex, model == Model::Genetic ? 1 : 0);
  const std::vector<Parameter>& parameters = specification.parameters();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    set(parameters[i].quantity, parameters[i].sex, values[i]);
  }
  if (maleLine) {
    // Daughters, who matter only to a simulated population, are like sons.
    set(Quantity::CovX, kEitherSex, (*this)(Quantity::VarX));
    set(Quantity::CovE, kEitherSex, (*this)(Quantity::VarE));
  }
}

Coefficients::Coefficients(const Calibration& calibration)
    : Coefficients(calibration.specification, inUnits(calibration)) {}

void Implications::requireCovariance(Requirement requirement, const Dual& a, const Dual& b,
                                     const Dual& covariance) {
  const Dual mean = 0.5 * (a + b), gap = 0.5 * (a - b);
  // The first margin is the smaller eigenvalue. The others follow from it, but they show the
  // optimiser the tip of the cone, where both variances are zero and the eigenvalue has a kink.
  for (const Dual& margin : {mean - squareRoot(gap * gap + covariance * covariance),
                             mean - covariance, mean + covariance}) {
    constraints.push_back({requirement, kEitherSex, margin});
  }
}

}  // namespace kinscope::kinship
