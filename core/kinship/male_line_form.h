#pragma once

#include <optional>

#include "core/kinship/parameters.h"

// Whether the men of a two-sex model follow a male-line model (section K of the additional
// derivations that docs/methods/kinship-fit.md cites). Project a son's state on his father's:
//
//   z = Gz z_father + Gy y_father + ...,   y = Bz z_father + By y_father + ...
//
// They do if and only if Gy = 0 and Bz = Gz.
namespace kinscope::kinship {

struct MaleLineForm {
  // The size below which a coefficient counts as zero.
  static constexpr double kNegligible = 0.001;

  double outcomeOnLatent = 0;  // Gy
  double latentOnOutcome = 0;  // Bz - Gz
  // gamma = Gz, beta = By - Gy, and the shocks that give brothers their covariances. If the
  // conditions fail, this is only an approximation, and need not be feasible.
  Calibration implied;

  bool holds() const;
};

// Nothing unless the model is the general one or nested in it, with both sexes.
std::optional<MaleLineForm> maleLineForm(const Calibration& calibration);

}  // namespace kinscope::kinship
