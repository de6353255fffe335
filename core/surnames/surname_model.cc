#include "core/surnames/surname_model.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/kinship/path_sets.h"

namespace kinscope::surnames {
namespace {

using kinship::kMale;
using kinship::Moment;
using kinship::Path;
using kinship::Relation;

std::vector<Path> kinByDegree(const DegreeProbabilities& probabilities) {
  std::vector<Path> paths;
  while (paths.size() < probabilities.front().size()) {
    paths.push_back(maleLineKin(static_cast<int>(paths.size()) + 1));
  }
  return paths;
}

Moment shareOfVariance(int size, const DegreeProbabilities& probabilities) {
  Moment moment{.constant = 1.0 / size};
  for (const double probability : probabilities[size]) {
    moment.parts.push_back({moment.parts.size(), (1 - moment.constant) * probability});
  }
  return moment;
}

}  // namespace

Path maleLineKin(int degree) {
  return kinship::bloodPath(degree - 1, true, degree - 1).withSex(kMale);
}

Path fatherAndSon() { return {kMale, {{Relation::Parent, kMale}}}; }

kinship::FitProblem surnameProblem(const SurnameVariances& variances,
                                   const DegreeProbabilities& probabilities,
                                   const KnownCorrelations& known) {
  if (!(variances.outcomeVariance > 0 && variances.outcomeVariance < kInfinity)) {
    throw Error("The outcome has no variance to explain. Choose another.");
  }
  kinship::FitProblem problem{.specification = {kinship::Model::MaleLine},
                              .restrictions = {.fixed = {{"var_e", 0}}},
                              .paths = kinByDegree(probabilities)};
  for (const SizeVariance& each : variances.bySize) {
    Moment& moment = problem.moments.emplace_back(shareOfVariance(each.size, probabilities));
    moment.observed = each.variance / variances.outcomeVariance;
    moment.weight = static_cast<double>(each.surnames);
    moment.se = moment.observed * std::sqrt(2 / (moment.weight - 1));  // if the means are normal
  }
  if (std::none_of(problem.moments.begin(), problem.moments.end(),
                   [](const Moment& moment) { return moment.fitted(); })) {
    throw Error(
        "No size from 2 to {} is shared by two surnames, so there is no variance to fit. The "
        "method needs many rare surnames.",
        variances.bySize.back().size);
  }
  const auto require = [&](const Path& path, std::optional<double> correlation) {
    if (!correlation) return;
    Moment& moment = problem.addCorrelation(path, *correlation);
    moment.exact = true;
    moment.se = 0;
  };
  require(maleLineKin(1), known.brothers);
  require(fatherAndSon(), known.fatherSon);
  return problem;
}

kinship::MomentErrors surnameErrors(const SurnameVariances& variances,
                                    const kinship::FitProblem& problem) {
  kinship::MomentErrors errors{.sources = variances.errorSources, .jackknife = true};
  for (std::vector<double>& source : errors.sources) source.resize(problem.moments.size());
  return errors;
}

std::vector<double> predictedVariances(const SurnameVariances& variances,
                                       const DegreeProbabilities& probabilities,
                                       const kinship::Solution& model) {
  std::vector<double> predicted = model.determined([&](const kinship::Calibration& at) {
    const std::vector<double> correlations = predict(at, kinByDegree(probabilities));
    std::vector<double> shares;
    for (const SizeVariance& each : variances.bySize) {
      const Moment moment = shareOfVariance(each.size, probabilities);
      double& share = shares.emplace_back(moment.constant);
      for (const Moment::Part& part : moment.parts) share += part.factor * correlations[part.path];
    }
    return shares;
  });
  for (double& share : predicted) share *= variances.outcomeVariance;
  return predicted;
}

}  // namespace kinscope::surnames
