#pragma once

#include <span>
#include <vector>

#include "core/kinship/parameters.h"
#include "core/kinship/path_engine.h"

// What goes into a model's equations and what comes out, in units of the unit variance.
namespace kinscope::kinship {

// The positions in a person's state: the outcome, the latent factor and, with two factors, genes.
inline constexpr int kY = 0, kZ = 1, kG = 2;

// Every quantity of every model: the model's own parameters, and the constants that it implies.
class Coefficients {
 public:
  // `values` are those of its parameters(), each divided by its unit.
  Coefficients(const Specification& specification, std::span<const Dual> values);
  explicit Coefficients(const Calibration& calibration);

  const Dual& operator()(Quantity quantity, Sex sex = kMale) const {
    return values_[static_cast<std::size_t>(quantity)][sex];
  }
  // Of the shocks x or e between siblings of two sexes.
  const Dual& sharedX(Sex a, Sex b) const {
    return (*this)(a == b ? Quantity::VarX : Quantity::CovX, a);
  }
  const Dual& sharedE(Sex a, Sex b) const {
    return (*this)(a == b ? Quantity::VarE : Quantity::CovE, a);
  }

  Model model;
  BySex<double> sd;

 private:
  std::array<BySex<Dual>, kQuantities> values_;
};

// What a set of parameters needs, to describe a population that can exist.
enum class Requirement {
  LatentNoise,   // Var(v) >= 0
  OutcomeNoise,  // Var(u) >= 0
  SharedX,       // the covariance of x across the sexes is positive semi-definite
  SharedE,       // and so is that of e
  Couple,        // and the joint variance of a couple
  Matching,      // and, in the assortative model, Var(omega, epsilon)
};

// It holds where the margin is not negative.
struct Constraint {
  Requirement requirement;
  Sex sex;
  Dual margin;
};

// Shares of the outcome's variance, which sum to 1.
struct Decomposition {
  double parents = 0;  // the direct effect of their outcome
  double latent = 0;
  double genetic = 0;
  double covariance = 0;  // among those three
  double siblings = 0;
  double individual = 0;
};

struct Implications {
  StepMatrices steps;
  std::vector<Constraint> constraints;
  BySex<Decomposition> decomposition;

  // Requires that [[a, covariance], [covariance, b]] be positive semi-definite.
  void requireCovariance(Requirement requirement, const Dual& a, const Dual& b,
                         const Dual& covariance);
};

}  // namespace kinscope::kinship
