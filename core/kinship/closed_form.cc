#include "core/kinship/closed_form.h"

#include <algorithm>

namespace kinscope::kinship {
namespace {

template <typename T>
using BySexes = BySex<BySex<T>>;

// Looks up the observed covariances, and notes those that are lacking.
class Covariances {
 public:
  explicit Covariances(const FitProblem& problem) : problem_(problem) {}

  double of(Sex start, std::vector<Step> steps) {
    const Path path{start, std::move(steps)};
    const BySex<double>& sd = problem_.specification.sd;
    for (const Moment& moment : problem_.moments) {
      if (moment.fitted() && moment.parts.size() == 1 &&
          problem_.paths[moment.parts.front().path].sameKinship(path)) {
        return moment.observed * sd[start] * sd[path.steps.back().sex];
      }
    }
    const auto same = [&](const Path& other) { return other.sameKinship(path); };
    if (std::none_of(lacking.begin(), lacking.end(), same)) lacking.push_back(path);
    return kMissing;
  }

  std::vector<Path> lacking;

 private:
  const FitProblem& problem_;
};

// Sums of covariances over the sexes that a ratio does not depend on.
struct Pooled {
  explicit Pooled(Covariances& observed) {
    for (const Sex child : kSexes) {
      for (const Sex parent : kSexes) {
        for (const Sex uncle : kSexes) {
          const Step up{Relation::Parent, parent}, across{Relation::Sibling, uncle};
          const Step married{Relation::Spouse, opposite(uncle)};
          const double blood = observed.of(child, {up, across});
          const double inLaw = observed.of(child, {up, across, married});
          uncles[parent][uncle] += blood;
          spousesByChild[child][parent] += inLaw;
          spousesByUncle[uncle] += inLaw;
          if (child == kMale) siblingsInLaw[parent] += observed.of(parent, {across, married});
        }
      }
    }
  }

  BySexes<double> uncles{}, spousesByChild{};
  BySex<double> spousesByUncle{}, siblingsInLaw{};
};

}  // namespace

ClosedForm closedFormSolution(const FitProblem& problem) {
  Covariances observed(problem);
  const Pooled pooled(observed);
  BySexes<double> slope{};  // G, by child and parent
  BySex<double> toSpouse{}, varZ{};
  for (const Sex a : kSexes) {
    for (const Sex b : kSexes) slope[a][b] = pooled.spousesByChild[a][b] / pooled.siblingsInLaw[b];
    toSpouse[a] = pooled.spousesByUncle[a] / (pooled.uncles[kMale][a] + pooled.uncles[kFemale][a]);
    varZ[a] = observed.of(a, {{Relation::Parent, a}}) / slope[a][a];
  }
  const double rhoSquared = toSpouse[kMale] * toSpouse[kFemale];
  const double rho = std::copysign(std::sqrt(rhoSquared), toSpouse[kMale]);
  BySexes<double> weight{};  // gamma alpha on the father, and gamma (1 - alpha) on the mother
  for (const Sex child : kSexes) {
    for (const Sex parent : kSexes) {
      weight[child][parent] =
          (slope[child][parent] - slope[child][opposite(parent)] * toSpouse[parent]) /
          (1 - rhoSquared);
    }
  }
  const auto siblingsZ = [&](Sex a, Sex b) {
    const auto perUncle = [&](Sex parent) { return slope[kMale][parent] + slope[kFemale][parent]; };
    return (pooled.uncles[a][b] + pooled.uncles[b][a]) / (perUncle(a) + perUncle(b));
  };
  const auto sharedE = [&](Sex a, Sex b) {
    return siblingsZ(a, b) - weight[a][kMale] * slope[b][kMale] * varZ[kMale] -
           weight[a][kFemale] * slope[b][kFemale] * varZ[kFemale];
  };

  ClosedForm result;
  for (const Parameter& parameter : parametersOf(Model::Latent)) {
    const Sex a = parameter.sex == kEitherSex ? kMale : parameter.sex;
    const Sex b = parameter.sex == kEitherSex ? kFemale : parameter.sex;
    const double gamma = weight[a][kMale] + weight[a][kFemale];
    const double value = [&] {
      switch (parameter.quantity) {
        case Quantity::Gamma:
          return gamma;
        case Quantity::AlphaZ:
          return weight[a][kMale] / gamma;
        case Quantity::VarZ:
          return varZ[a];
        case Quantity::VarE:
        case Quantity::CovE:
          return sharedE(a, b);
        case Quantity::VarX:
        case Quantity::CovX:
          return observed.of(a, {{Relation::Sibling, b}}) - siblingsZ(a, b);
        default:
          return rho;
      }
    }();
    result.values.push_back(std::isfinite(value) ? value : kMissing);
  }
  result.lacking = observed.lacking;
  if (!result.lacking.empty()) result.values.clear();
  return result;
}

}  // namespace kinscope::kinship
