#pragma once

#include <array>
#include <optional>

#include "core/kinship/parameters.h"
#include "core/pedigree/sexes.h"
#include "core/stats/random.h"

namespace kinscope::pedigree {

// The outcome, the latent factor and the genetic one, indexed by kinship::kY, kZ and kG.
using Traits = std::array<double, 3>;

// A kinship model as a way to draw people, in its steady state and in units of the unit variance.
class Inheritance {
 public:
  // The shocks x and e, which siblings share, for sons and for daughters.
  struct SharedShocks {
    BySex<double> outcome, latent;
  };

  // Throws an Error if no population can have these parameters.
  explicit Inheritance(const kinship::Calibration& calibration);

  Traits founder(Sex sex, Random& random) const;
  SharedShocks sharedShocks(Random& random) const;
  // A child's own shocks to y, z and g, as standard normals.
  Traits luck(Sex sex, Random& random) const;
  Traits child(Sex sex, const BySex<Traits>& parents, const SharedShocks& shared,
               const Traits& luck) const;
  // The adoptive family gives its outcomes' direct effect, x, and the share adoptive_z of what
  // goes into z. The rest comes from an unrelated family, so that adoptees vary as others do.
  // Throws an Error if they cannot.
  Traits adoptee(Sex sex, BySex<Traits> parents, SharedShocks shared, Random& random) const;

  // Spouses sort on (y, z). A woman's place is hers, turned into independent standard normals. A
  // man's is that of the wife whom the model draws for him. Couples whose places coincide have the
  // model's covariances.
  std::array<float, 2> placeOf(Sex sex, const Traits& traits, Random& random) const;
  // 1 if y and z do not vary apart from each other, and else 2.
  int dimensions() const { return dimensions_; }

 private:
  using Square = std::array<Traits, 3>;

  BySex<Square> founders_{};           // times independent normals
  BySex<BySex<Square>> fromParent_{};  // by the child's sex, then the parent's
  Square sharedOutcome_{}, sharedLatent_{};
  BySex<Traits> ownShocks_{};  // the standard deviations of u, v and the genetic noise
  double adoptiveZ_ = 0;
  BySex<std::optional<Square>> fromBirthFamily_;  // times independent normals
  BySex<Square> toPlace_{};
  Square searchNoise_{};
  int dimensions_ = 0;
};

}  // namespace kinscope::pedigree
