#pragma once

#include "core/kinship/equations.h"

// The model of Collado and Ortuño-Ortín (2016, section 6 and Appendix B). A wife has
//
//   z = r z_husband + omega,   y = tau y_husband + epsilon
//
// and a child's (y, z) is projected on one parent's by [[B, G], [0, G]]. The two equations form no
// joint distribution, so there is no V to invert. Instead the engine's row has two halves: the
// covariance of the first person's outcome with the current person's state, and, while the walk
// still climbs, the loading of that outcome on the state.
namespace kinscope::kinship {

// Spouses, parents, the paternal line, and blood relatives through a sibling.
bool assortativeCovers(const Path& path);

// Its steps hold for the paths that it covers, if those that only descend are reversed.
Implications assortativeImplications(const Coefficients& coefficients, std::span<const Link> links);

}  // namespace kinscope::kinship
