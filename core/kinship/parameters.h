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
  // Those of twins, half, step and adoptive kin: see KinQuantities.
  TwinShare,
  IdenticalShare,
  IdenticalZ,
  HalfFather,
  HalfMother,
  StepShare,
  AdoptiveZ,
};
inline constexpr std::size_t kQuantities = static_cast<std::size_t>(Quantity::AdoptiveZ) + 1;

// A set of the quantities from TwinShare on. A model has one as a parameter only if a kinship
// needs it.
class KinQuantities {
 public:
  static constexpr std::size_t kFirst = static_cast<std::size_t>(Quantity::TwinShare);
  static constexpr std::size_t kSets = std::size_t{1} << (kQuantities - kFirst);

  KinQuantities() = default;
  // The sets are numbered from 0, the empty one, to kSets - 1.
  explicit KinQuantities(std::size_t number) : number_(number) {}
  static KinQuantities all() { return KinQuantities(kSets - 1); }

  std::size_t number() const { return number_; }
  bool has(Quantity quantity) const { return (number_ & bitOf(quantity)) != 0; }
  void add(Quantity quantity) { number_ |= bitOf(quantity); }
  bool operator==(const KinQuantities&) const = default;

 private:
  static std::size_t bitOf(Quantity quantity) {
    return (std::size_t{1} << static_cast<std::size_t>(quantity)) >> kFirst;
  }
  std::size_t number_ = 0;
};

// Whether the model has twins, half, step and adoptive kin.
constexpr bool hasAllKin(Model model) {
  return model != Model::MaleLine && model != Model::Assortative;
}

// A bound or a constraint binds if it has less than this to spare, with variances as shares.
inline constexpr double kBinding = 1e-7;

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
  // Whether it measures persistence or sorting, which a fit is chiefly made for.
  bool isCentral() const;
  // Whether it is one of KinQuantities.
  bool isOfKin() const { return quantity >= Quantity::TwinShare; }

  Range possible() const;  // outside it the parameter has no meaning
  Range bounds() const;    // by default
  Range usual() const;     // finite: for sliders and profiles
  Range starts() const;    // from which starting values are drawn
};

// The model's own, and after them those of `kin` that it has.
const std::vector<Parameter>& parametersOf(Model model, KinQuantities kin = {});
// Its position in parametersOf().
std::optional<std::size_t> findParameter(Model model, std::string_view name,
                                         KinQuantities kin = {});

// A model, with the outcome's standard deviations. The male line uses that of men alone.
struct Specification {
  Model model = Model::MaleLine;
  BySex<double> sd = {1, 1};
  KinQuantities kin;

  const std::vector<Parameter>& parameters() const { return parametersOf(model, kin); }
  std::optional<std::size_t> find(std::string_view name) const {
    return findParameter(model, name, kin);
  }
  // Adds to `kin` what the model needs to predict that kinship.
  void provideFor(const Path& path);

  // The variance that all calculations take as 1, so that the outcome's units play no part.
  double unitVariance() const { return sd[kMale] * sd[model == Model::MaleLine ? kMale : kFemale]; }
  double unitOf(const Parameter& parameter) const {
    return parameter.isVariance() ? unitVariance() : 1;
  }
};

// A model with a value for each of its parameters(), variances in the outcome's units.
struct Calibration {
  Specification specification;
  std::vector<double> values;

  // The parameter must exist.
  double operator[](std::string_view name) const {
    return values.at(specification.find(name).value_or(values.size()));
  }
};

}  // namespace kinscope::kinship
