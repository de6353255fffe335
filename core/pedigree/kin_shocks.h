#pragma once

#include "core/pedigree/inheritance.h"

// The shocks that twins, half-siblings and step-siblings have partly in common. Each is drawn as a
// blend of the relative's shock and a new one, which leaves its variance as it is.
namespace kinscope::pedigree {

class TwinShocks {
 public:
  explicit TwinShocks(const kinship::Calibration& calibration);

  // The luck of the second twin, from that of the first and an independent draw.
  Traits second(bool identical, const Traits& first, const Traits& fresh) const;

 private:
  Traits fraternal_{}, identical_{};  // the correlations between the two
};

// A second marriage joins three sibships: its own, and one from each partner's first marriage.
class RemarriageShocks {
 public:
  // Throws an Error if no three sibships can be as alike as the model says.
  explicit RemarriageShocks(const kinship::Calibration& calibration);

  // Those of the father's and the mother's first marriage, from those of the second marriage and
  // two independent draws.
  BySex<Inheritance::SharedShocks> firstMarriages(const Inheritance::SharedShocks& second,
                                                  BySex<Inheritance::SharedShocks> fresh) const;

 private:
  BySex<double> half_{};  // by the common parent
  // Between the two first marriages, given the second: of x and of e.
  double outcomeLink_ = 0, latentLink_ = 0;
};

}  // namespace kinscope::pedigree
