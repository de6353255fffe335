#pragma once

#include "core/kinship/equations.h"

// Every model but the assortative one. A child of sex k has the state
//
//   s = T_k (s_father, s_mother) + shocks
//
// from z = gamma z~ + e + v, g = the parents' mean + noise, and y = beta y~ + z + g + x + u, where
// z~ and y~ give the father the weight alpha. The variances of y, z and g are given; the
// covariances among them are those that repeat from one generation to the next.
namespace kinscope::kinship {

struct SteadyState {
  // Holds values that are not finite if there is none.
  explicit SteadyState(const Coefficients& coefficients);

  int size;                        // of a state: 2, or 3 with genes
  BySex<DualMatrix> transmission;  // T
  BySex<DualMatrix> variance;      // V
  DualMatrix spouses;              // the husband's state by the wife's
  DualMatrix couple;               // O, the variance of (s_father, s_mother)
  BySex<DualMatrix> withParents;   // T O
  BySex<DualMatrix> inherited;     // T O T'

  // The variance of what is new in a child's z (e + v) or g, and in its y besides (x + u).
  Dual newVariance(Sex sex, int entry) const;

 private:
  // All that follows from `variance`.
  void mate(const Coefficients& coefficients);
  // Finds the covariances within `variance`, for a state without genes.
  void solveCovariances(const Coefficients& coefficients);
  // With genes: one Newton step on those covariances. Returns its length.
  double improve(const Coefficients& coefficients);
};

Implications steadyStateImplications(const Coefficients& coefficients, std::span<const Link> links);

}  // namespace kinscope::kinship
