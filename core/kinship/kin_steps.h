#pragma once

#include <span>

#include "core/kinship/steady_state.h"

// The covariance C across each kind of step, in a steady state. With U = T O that of a child with a
// parent, M that of spouses, and E and X what the shocks e and x give to siblings:
//
//   siblings        T O T' + E + X
//   twins           that, and part of what is otherwise each child's own (u, v and g's noise)
//   half-siblings   U V^-1 U' + a share of E + X, through the common parent
//   a stepparent    U V^-1 M, through the own parent
//   stepsiblings    U V^-1 M V^-1 U' + a share of X
//
// Someone's partners are independent, given that person's state. An adopted child's T passes on no
// genes, and adoptive_z of the latent factor, which also scales that child's e.
namespace kinscope::kinship {

// C, from a person of one sex to the relative.
DualMatrix covarianceAcross(const Coefficients& coefficients, const SteadyState& state,
                            const Link& link, Sex from, Sex to);

StepMatrices stepMatricesOf(const Coefficients& coefficients, const SteadyState& state,
                            std::span<const Link> links);

}  // namespace kinscope::kinship
