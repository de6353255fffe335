#include "core/kinship/male_line_form.h"

#include "core/kinship/kin_steps.h"

namespace kinscope::kinship {

bool MaleLineForm::holds() const {
  return std::abs(outcomeOnLatent) < kNegligible && std::abs(latentOnOutcome) < kNegligible;
}

std::optional<MaleLineForm> maleLineForm(const Calibration& calibration) {
  const Model model = calibration.specification.model;
  if (model != Model::General && model != Model::Latent && model != Model::Genetic) {
    return std::nullopt;
  }
  const Coefficients coefficients(calibration);
  const SteadyState state(coefficients);
  const DualMatrix withFather =
      covarianceAcross(coefficients, state, {Relation::Parent}, kMale, kMale);
  const DualMatrix onFather = withFather * inverseCovariance(state.variance[kMale]);
  const DualMatrix throughFather = timesTransposed(onFather, withFather);
  const DualMatrix brothers =
      covarianceAcross(coefficients, state, {Relation::Sibling}, kMale, kMale);
  const auto beyondFather = [&](int entry) {
    return brothers(entry, entry).value - throughFather(entry, entry).value;
  };
  const double unit = calibration.specification.unitVariance();
  return MaleLineForm{
      .outcomeOnLatent = onFather(kZ, kY).value,
      .latentOnOutcome = onFather(kY, kZ).value - onFather(kZ, kZ).value,
      .implied = {{Model::MaleLine, calibration.specification.sd},
                  {onFather(kY, kY).value - onFather(kZ, kY).value, onFather(kZ, kZ).value,
                   unit * state.variance[kMale](kZ, kZ).value,
                   unit * (beyondFather(kY) - beyondFather(kZ)), unit * beyondFather(kZ)}}};
}

}  // namespace kinscope::kinship
