#pragma once

#include <cstdint>

namespace kinscope::pedigree {

// How one person of a pedigree stands to the next. Two people are siblings in one way at most,
// except that Half is either of the two before it.
enum class Bond : std::uint8_t {
  Parent,
  Child,
  Sibling,  // of another birth
  Spouse,
  IdenticalTwin,
  FraternalTwin,
  UnknownTwin,  // of unknown zygosity
  PaternalHalf,
  MaternalHalf,
  Half,
  Stepparent,
  Stepchild,
  Stepsibling,
};

constexpr Bond inverse(Bond bond) {
  using enum Bond;
  if (bond == Parent || bond == Child) return bond == Parent ? Child : Parent;
  if (bond == Stepparent || bond == Stepchild) return bond == Stepparent ? Stepchild : Stepparent;
  return bond;
}

constexpr bool descends(Bond bond) { return bond == Bond::Child || bond == Bond::Stepchild; }
constexpr bool joinsTwins(Bond bond) {
  return bond >= Bond::IdenticalTwin && bond <= Bond::UnknownTwin;
}
// Whether it takes someone with two partners.
constexpr bool needsRemarriage(Bond bond) { return bond >= Bond::PaternalHalf; }

}  // namespace kinscope::pedigree
