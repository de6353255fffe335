#include "core/kinship/assortative.h"

#include <algorithm>

namespace kinscope::kinship {
namespace {

// Where the halves of the engine's row start.
constexpr int kCovariances = 0, kLoadings = 2;

struct Matching {
  explicit Matching(const Coefficients& c) {
    using enum Quantity;
    const double his = c.sd[kMale] * c.sd[kMale], hers = c.sd[kFemale] * c.sd[kFemale];
    const Dual& varZ = c(VarZ, kMale);
    const Dual& wifeVarZ = c(VarZ, kFemale);
    // The other parent's y and z, per unit of this parent's.
    const BySex<Dual> tau = {c(Tau), (his / hers) * c(Tau)};
    const BySex<Dual> r = {c(R), wifeVarZ.value > 1e-12 ? c(R) * varZ / wifeVarZ : Dual()};
    for (const Sex child : kSexes) {
      const Dual b = 0.5 * c(Beta, child), g = 0.5 * c(Gamma, child);
      onResiduals[child] = DualMatrix::of({{b, g}, {0, g}});
      for (const Sex parent : kSexes) {
        const Dual bigG = g * (1 + r[parent]);
        onParent[child][parent] = DualMatrix::of({{b * (1 + tau[parent]), bigG}, {0, bigG}});
      }
    }
    const Dual& cross = c(CovOmegaEpsilon);
    residuals = DualMatrix::of(
        {{hers - his * c(Tau) * c(Tau), cross}, {cross, wifeVarZ - c(R) * c(R) * varZ}});
    const DualMatrix &son = onParent[kMale][kMale], &sonResiduals = onResiduals[kMale];
    const Dual within = (sonResiduals(kY, kY) * sonResiduals(kZ, kZ) * cross + varZ) /
                        (1 - son(kY, kY) * son(kZ, kZ));
    father = DualMatrix::of({{his, within}, {within, varZ}});
  }

  // What two children owe to their parents.
  DualMatrix inherited(Sex a, Sex b) const {
    return timesTransposed(onParent[a][kMale] * father, onParent[b][kMale]) +
           timesTransposed(onResiduals[a] * residuals, onResiduals[b]);
  }

  BySex<BySex<DualMatrix>> onParent;  // by child, then parent
  BySex<DualMatrix> onResiduals;      // on the mother's (epsilon, omega)
  DualMatrix residuals, father;       // their variances
};

DualMatrix matchedStep(const Coefficients& c, const Matching& matching, Relation relation, Sex from,
                       Sex to) {
  DualMatrix step(4, 4);
  switch (relation) {
    case Relation::Parent: {
      const DualMatrix wife = DualMatrix::of({{c(Quantity::Tau), 0}, {0, c(Quantity::R)}});
      const DualMatrix withFather = matching.onParent[from][kMale] * matching.father;
      step.setBlock(kLoadings, kCovariances,
                    to == kMale
                        ? withFather
                        : withFather * wife + matching.onResiduals[from] * matching.residuals);
      step.setBlock(kLoadings, kLoadings, matching.onParent[from][to]);
      break;
    }
    case Relation::Sibling: {
      DualMatrix siblings = matching.inherited(from, to);
      siblings(kY, kY) += c.sharedX(from, to);
      step.setBlock(kLoadings, kCovariances, siblings);
      break;
    }
    case Relation::Child:
      step.setBlock(kCovariances, kCovariances, matching.onParent[to][from].transposed());
      break;
    case Relation::Spouse:
      step(kLoadings + kY, kY) = c(Quantity::Tau) * matching.father(kY, kY);
  }
  return step;
}

}  // namespace

bool assortativeCovers(const Path& path) {
  if (path.steps.size() == 1) return true;
  if (path.count(Relation::Spouse) > 0) return false;
  if (path.count(Relation::Sibling) > 0) return true;
  const Path upwards = path.count(Relation::Child) > 0 ? path.reversed() : path;
  return std::all_of(upwards.steps.begin(), upwards.steps.end(),
                     [](Step step) { return step.sex == kMale; });
}

Implications assortativeImplications(const Coefficients& coefficients,
                                     std::span<const Link> links) {
  using enum Quantity;
  const Coefficients& c = coefficients;
  const Matching matching(c);
  Implications result;
  result.steps.sd = c.sd;
  for (const Link& link : links) {
    auto& steps = result.steps.links.emplace_back();
    for (const Sex from : kSexes) {
      for (const Sex to : kSexes)
        steps[from][to] = matchedStep(c, matching, link.relation, from, to);
    }
  }
  for (const Sex sex : kSexes) {
    result.steps.start[sex] = DualMatrix::of({{0, 0, 1, 0}});
    const DualMatrix inherited = matching.inherited(sex, sex);
    const double total = c.sd[sex] * c.sd[sex];
    const Dual latentNoise = c(VarZ, sex) - inherited(kZ, kZ);
    const Dual noise = total - inherited(kY, kY) - latentNoise - c(VarX, sex);
    result.constraints.push_back({Requirement::LatentNoise, sex, latentNoise});
    result.constraints.push_back({Requirement::OutcomeNoise, sex, noise});
    const double covariance = 2 * (inherited(kY, kZ).value - inherited(kZ, kZ).value);
    result.decomposition[sex] = {
        .parents = (inherited(kY, kY).value - inherited(kZ, kZ).value - covariance) / total,
        .latent = c(VarZ, sex).value / total,
        .covariance = covariance / total,
        .siblings = c(VarX, sex).value / total,
        .individual = noise.value / total};
  }
  result.requireCovariance(Requirement::SharedX, c(VarX, kMale), c(VarX, kFemale), c(CovX));
  result.requireCovariance(Requirement::Matching, matching.residuals(kY, kY),
                           matching.residuals(kZ, kZ), c(CovOmegaEpsilon));
  return result;
}

}  // namespace kinscope::kinship
