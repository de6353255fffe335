#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/kinship/path.h"

namespace kinscope::kinship {

// docs/methods/kinship-fit.md defines them.
enum class Model { MaleLine, Assortative, General, Latent, Genetic, TwoFactor };
inline constexpr std::array<Model, 6> kModels = {Model::MaleLine, Model::Assortative,
                                                 Model::General,  Model::Latent,
                                                 Model::Genetic,  Model::TwoFactor};
// "male-line", as project files spell it.
std::string modelName(Model model);

// What a parameter measures. Y is the outcome, Z the latent factor and G the genetic one. X and E
// are the shocks to them that siblings share. RhoZY is that of a husband's z with his wife's y.
enum class Quantity {
  Beta,
  Gamma,
  AlphaY,
  AlphaZ,
  VarZ,
  VarX,
  VarE,
  CovX,
  CovE,
  RhoZZ,
  RhoZY,
  RhoYZ,
  RhoYY,
  VarG,
  R,
  Tau,
  CovOmegaEpsilon,
};
inline constexpr std::size_t kQuantities = static_cast<std::size_t>(Quantity::CovOmegaEpsilon) + 1;

struct Range {
  double low = 0, high = 1;
};

struct Parameter {
  Quantity quantity;
  Sex sex = kEitherSex;

  // "var_z", and "var_z_m" for that of men.
  std::string stem() const;
  std::string name() const;
  // Whether it is in the outcome's units squared. The ranges of those are shares of a variance.
  bool isVariance() const;

  Range possible() const;  // outside it the parameter has no meaning
  Range bounds() const;    // by default
  Range usual() const;     // finite: for sliders and profiles
  Range starts() const;    // from which starting values are drawn
};

const std::vector<Parameter>& parametersOf(Model model);
// Its position in parametersOf().
std::optional<std::size_t> findParameter(Model model, std::string_view name);

// A model, with the outcome's standard deviations. The male line uses that of men alone.
struct Specification {
  Model model = Model::MaleLine;
  BySex<double> sd = {1, 1};

  // The variance that all calculations take as 1, so that the outcome's units play no part.
  double unitVariance() const { return sd[kMale] * sd[model == Model::MaleLine ? kMale : kFemale]; }
  double unitOf(const Parameter& parameter) const {
    return parameter.isVariance() ? unitVariance() : 1;
  }
};

// A model with a value for each of parametersOf(), variances in the outcome's units.
struct Calibration {
  Specification specification;
  std::vector<double> values;

  // The parameter must exist.
  double operator[](std::string_view name) const {
    return values.at(findParameter(specification.model, name).value_or(values.size()));
  }
};

}  // namespace kinscope::kinship
