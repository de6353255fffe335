#include "core/kinship/parameters.h"

#include <algorithm>

#include "core/base/missing.h"

namespace kinscope::kinship {
namespace {

enum class Measure { Slope, Weight, Variance, Covariance, Correlation, MatchingSlope, Share };

struct QuantityFacts {
  const char* stem;
  Measure measure;
  Range starts;
};

const QuantityFacts& factsOf(Quantity quantity) {
  using enum Measure;
  static constexpr std::array<QuantityFacts, kQuantities> kFacts = {
      {{"beta", Slope, {0, 0.35}},
       {"gamma", Slope, {0.3, 0.95}},
       {"alpha_y", Weight, {0.1, 0.9}},
       {"alpha_z", Weight, {0.1, 0.9}},
       {"var_z", Variance, {0.1, 0.65}},
       {"var_x", Variance, {0.03, 0.25}},
       {"var_e", Variance, {0.01, 0.1}},
       {"cov_x", Covariance, {0, 0.08}},
       {"cov_e", Covariance, {0, 0.03}},
       {"rho_zm_zf", Correlation, {0.1, 0.9}},
       {"rho_zm_yf", Correlation, {0.1, 0.6}},
       {"rho_ym_zf", Correlation, {0.1, 0.6}},
       {"rho_ym_yf", Correlation, {0.1, 0.6}},
       {"var_g", Variance, {0.02, 0.3}},
       {"r", MatchingSlope, {0.1, 0.95}},
       {"tau", MatchingSlope, {0.1, 0.7}},
       {"cov_omega_epsilon", Covariance, {-0.05, 0.1}},
       {"twin_share", Share, {0, 0.4}},
       {"identical_share", Share, {0.1, 0.9}},
       {"identical_z", Share, {0.1, 0.9}},
       {"half_father", Share, {0.1, 0.9}},
       {"half_mother", Share, {0.1, 0.9}},
       {"step_share", Share, {0.1, 0.9}},
       {"adoptive_z", Share, {0.1, 0.9}}}};
  return kFacts[static_cast<std::size_t>(quantity)];
}

std::vector<Parameter> listParameters(Model model, KinQuantities kin) {
  using enum Quantity;
  std::vector<Parameter> list;
  const auto bySex = [&](std::initializer_list<Quantity> quantities) {
    for (const Quantity quantity : quantities) {
      for (const Sex sex : kSexes) list.push_back({quantity, sex});
    }
  };
  const auto common = [&](std::initializer_list<Quantity> quantities) {
    for (const Quantity quantity : quantities) list.push_back({quantity});
  };
  switch (model) {
    case Model::MaleLine:
      common({Beta, Gamma, VarZ, VarX, VarE});
      break;
    case Model::Assortative:
      bySex({Beta, Gamma, VarZ, VarX});
      common({CovX, R, Tau, CovOmegaEpsilon});
      break;
    case Model::Latent:
      bySex({Gamma, AlphaZ, VarZ, VarX, VarE});
      common({CovX, CovE, RhoZZ});
      break;
    case Model::Genetic:
      common({VarZ});
      bySex({VarX});
      common({CovX, RhoYY});
      break;
    case Model::General:
    case Model::TwoFactor:
      bySex({Beta, Gamma, AlphaY, AlphaZ, VarZ, VarX, VarE});
      common({CovX, CovE, RhoZZ, RhoZY, RhoYZ, RhoYY});
      if (model == Model::TwoFactor) common({VarG});
  }
  for (std::size_t i = KinQuantities::kFirst; hasAllKin(model) && i < kQuantities; ++i) {
    const auto quantity = static_cast<Quantity>(i);
    // Genes are all shared by identical twins, and none are passed to an adopted child.
    const bool known = model == Model::Genetic && (quantity == IdenticalZ || quantity == AdoptiveZ);
    if (kin.has(quantity) && !known) common({quantity});
  }
  return list;
}

}  // namespace

std::string modelName(Model model) {
  constexpr std::array<const char*, kModels.size()> kNames = {
      "male-line", "assortative", "general", "latent", "genetic", "two-factor"};
  return kNames[static_cast<std::size_t>(model)];
}

std::string Parameter::stem() const { return factsOf(quantity).stem; }

std::string Parameter::name() const {
  return stem() + (sex == kMale ? "_m" : sex == kFemale ? "_f" : "");
}

bool Parameter::isVariance() const {
  const Measure measure = factsOf(quantity).measure;
  return measure == Measure::Variance || measure == Measure::Covariance;
}

bool Parameter::isCentral() const {
  using enum Quantity;
  constexpr std::array kCentral = {Beta, Gamma, VarZ, VarG, RhoZZ, RhoYY, R, Tau};
  return std::ranges::count(kCentral, quantity) > 0;
}

Range Parameter::possible() const {
  const Measure measure = factsOf(quantity).measure;
  if (measure == Measure::Correlation) return {-1, 1};
  if (measure == Measure::Share) return {0, 1};
  return {measure == Measure::Variance ? 0 : -kInfinity, kInfinity};
}

Range Parameter::bounds() const {
  const Measure measure = factsOf(quantity).measure;
  return measure == Measure::Slope || measure == Measure::Weight ? Range{0, 1} : possible();
}

Range Parameter::usual() const {
  const Measure measure = factsOf(quantity).measure;
  if (measure == Measure::Covariance) return {-0.25, 0.5};
  return {measure == Measure::Correlation || measure == Measure::MatchingSlope ? -0.25 : 0, 1};
}

Range Parameter::starts() const { return factsOf(quantity).starts; }

const std::vector<Parameter>& parametersOf(Model model, KinQuantities kin) {
  static const auto kLists = [] {
    std::array<std::array<std::vector<Parameter>, KinQuantities::kSets>, kModels.size()> lists;
    for (const Model each : kModels) {
      for (std::size_t set = 0; set < KinQuantities::kSets; ++set) {
        lists[static_cast<std::size_t>(each)][set] = listParameters(each, KinQuantities(set));
      }
    }
    return lists;
  }();
  return kLists[static_cast<std::size_t>(model)][kin.number()];
}

std::optional<std::size_t> findParameter(Model model, std::string_view name, KinQuantities kin) {
  const std::vector<Parameter>& parameters = parametersOf(model, kin);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].name() == name) return i;
  }
  return std::nullopt;
}

void Specification::provideFor(const Path& path) {
  using enum Quantity;
  if (path.adoptees() > 0) kin.add(AdoptiveZ);
  // In the latent model, what a pair shares in the outcome alone reaches no other relative.
  const bool outcomeMatters = model != Model::Latent || path.steps.size() == 1;
  for (const Step step : path.steps) {
    const bool identical = step.tie == Tie::IdenticalTwin, half = step.tie == Tie::Half;
    if (half || step.tie == Tie::PaternalHalf) kin.add(HalfFather);
    if (half || step.tie == Tie::MaternalHalf) kin.add(HalfMother);
    if (identical) kin.add(IdenticalZ);
    if (!outcomeMatters) continue;
    if (step.isTwin()) kin.add(TwinShare);
    if (identical) kin.add(IdenticalShare);
    if (step.tie == Tie::Step && step.relation == Relation::Sibling) kin.add(StepShare);
  }
}

}  // namespace kinscope::kinship
