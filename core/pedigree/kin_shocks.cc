#include "core/pedigree/kin_shocks.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/kinship/equations.h"
#include "core/stats/random.h"

namespace kinscope::pedigree {

TwinShocks::TwinShocks(const kinship::Calibration& calibration) {
  using enum kinship::Quantity;
  const kinship::Coefficients c(calibration);
  const double share = c(TwinShare).value;
  fraternal_[kinship::kY] = share;
  identical_[kinship::kY] = std::min(share + (1 - share) * c(IdenticalShare).value, 1.0);
  identical_[kinship::kZ] = c(IdenticalZ).value;
  identical_[kinship::kG] = 1;
}

Traits TwinShocks::second(bool identical, const Traits& first, const Traits& fresh) const {
  Traits luck{};
  for (std::size_t i = 0; i < luck.size(); ++i) {
    luck[i] = correlatedNormal((identical ? identical_ : fraternal_)[i], first[i], fresh[i]);
  }
  return luck;
}

RemarriageShocks::RemarriageShocks(const kinship::Calibration& calibration) {
  using enum kinship::Quantity;
  const kinship::Coefficients c(calibration);
  half_ = {c(HalfFather).value, c(HalfMother).value};
  const double through = half_[kMale] * half_[kFemale];
  const double room =
      std::sqrt((1 - half_[kMale] * half_[kMale]) * (1 - half_[kFemale] * half_[kFemale]));
  // The partial correlation that gives step-siblings that share of a shock, if it varies at all.
  const auto linkFor = [&](kinship::Quantity variance, double share) {
    constexpr double kRounding = 1e-9;
    if (c(variance, kMale).value + c(variance, kFemale).value == 0) return 0.0;
    if (std::abs(share - through) > room + kRounding) return kMissing;
    return room > 0 ? std::clamp((share - through) / room, -1.0, 1.0) : 0;
  };
  outcomeLink_ = linkFor(VarX, c(StepShare).value);
  latentLink_ = linkFor(VarE, 0);
  if (isMissing(outcomeLink_)) {
    throw Error(
        "No population has these parameters: step-siblings have half-siblings in common, so with "
        "this half_father and half_mother, step_share lies between {:.3f} and {:.3f}.",
        std::max(through - room, 0.0), through + room);
  }
  if (isMissing(latentLink_)) {
    throw Error(
        "No population has these parameters: step-siblings share none of e, so the squares of "
        "half_father and half_mother sum to at most 1, unless var_e is 0.");
  }
}

BySex<Inheritance::SharedShocks> RemarriageShocks::firstMarriages(
    const Inheritance::SharedShocks& second, BySex<Inheritance::SharedShocks> fresh) const {
  for (const Sex child : kinship::kSexes) {
    Inheritance::SharedShocks &his = fresh[kMale], &hers = fresh[kFemale];
    hers.outcome[child] = correlatedNormal(outcomeLink_, his.outcome[child], hers.outcome[child]);
    hers.latent[child] = correlatedNormal(latentLink_, his.latent[child], hers.latent[child]);
    for (const Sex parent : kinship::kSexes) {
      Inheritance::SharedShocks& first = fresh[parent];
      first.outcome[child] =
          correlatedNormal(half_[parent], second.outcome[child], first.outcome[child]);
      first.latent[child] =
          correlatedNormal(half_[parent], second.latent[child], first.latent[child]);
    }
  }
  return fresh;
}

}  // namespace kinscope::pedigree
