#include "core/stats/effects/fixed_effects.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <functional>
#include <numeric>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/stats/effects/effect_solver.h"

namespace kinscope {
namespace {

// Weighted, of f(value).
template <typename Function>
double weightedSumOf(const std::vector<double>& values, const Numbers& weights, Function f) {
  if (weights.empty()) {
    return std::transform_reduce(values.begin(), values.end(), 0.0, std::plus(), f);
  }
  return std::transform_reduce(values.begin(), values.end(), weights.begin(), 0.0, std::plus(),
                               [&](double value, double weight) { return weight * f(value); });
}

// Sweeps some columns together, and gives the place among them of one that does not converge.
std::optional<std::size_t> sweepColumns(const effects::EffectSystem& system,
                                        const effects::EffectSolver& solver,
                                        effects::Columns columns, const Numbers& weights,
                                        const Progress& progress) {
  const auto square = [](double value) { return value * value; };
  const double people = weightedSumOf(columns[0], weights, [](double) { return 1.0; });
  effects::Lanes means{}, totals{};
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const double mean = means[j] = weightedSumOf(columns[j], weights, std::identity()) / people;
    for (double& value : columns[j]) value -= mean;
    totals[j] = weightedSumOf(columns[j], weights, square);
  }
  effects::EffectSystem::Sums sums = system.sumsOf(columns);
  const auto solution = solver.solve(std::move(sums.rightSide), totals, progress);
  system.subtract(columns, sums.groupMeans, solution.x);
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const double kept = weightedSumOf(columns[j], weights, square) <= 1e-16 * totals[j] ? 0 : 1;
    for (double& value : columns[j]) value = means[j] + kept * value;
  }
  return solution.unsettled;
}

bool isNested(const Groups& inner, const Groups& outer) {
  std::vector<Code> outerOf(inner.count, kMissingCode);
  for (std::size_t i = 0; i < inner.codes.size(); ++i) {
    Code& known = outerOf[inner.codes[i]];
    if (known != kMissingCode && known != outer.codes[i]) return false;
    known = outer.codes[i];
  }
  return true;
}

// Each set of levels that rows connect makes one dummy redundant.
std::size_t connectedSets(const Groups& first, const Groups& second) {
  std::size_t sets = first.count + second.count;
  boost::disjoint_sets_with_storage<> levels(sets);
  for (std::size_t i = 0; i < first.codes.size(); ++i) {
    const std::size_t a = levels.find_set(static_cast<std::size_t>(first.codes[i]));
    const std::size_t b = levels.find_set(first.count + second.codes[i]);
    if (a == b) continue;
    levels.link(a, b);
    --sets;
  }
  return sets;
}

}  // namespace

Design absorbEffects(const Design& design, const std::vector<Groups>& effects,
                     const Numbers& weights, Progress& progress) {
  const effects::EffectSystem system(effects, weights);
  const effects::EffectSolver solver(system);
  std::vector<Regressor> regressors = design.regressors();
  std::vector<Regressor*> varying;
  for (Regressor& regressor : regressors) {
    if (!regressor.isConstant()) varying.push_back(&regressor);
  }
  std::vector<std::vector<double>> swept(varying.size());
  // In an even number of parts, so that two cores share them evenly.
  const std::size_t pair = 2 * effects::Lanes().size();
  const Chunks parts(swept.size(), 1, 2 * ((swept.size() + pair - 1) / pair));
  progress.begin("Absorbing fixed effects", parts.count());
  parallelFor(parts.count(), [&](std::size_t part) {
    const std::size_t first = parts.begin(part);
    const effects::Columns columns(&swept[first], parts.end(part) - first);
    for (std::size_t j = 0; j < columns.size(); ++j) {
      columns[j] = varying[first + j]->values(design.rows());
    }
    if (const auto lane = sweepColumns(system, solver, columns, weights, progress)) {
      throw Error(
          "Sweeping the fixed effects out of {} did not converge: they are too loosely connected. "
          "Absorb fewer.",
          inQuotes(varying[first + *lane]->name.key));
    }
    progress.advance();
  });
  for (std::size_t j = 0; j < swept.size(); ++j) {
    *varying[j] = {std::move(varying[j]->name), std::move(swept[j])};
  }
  Design result(design.rows());
  result.add(std::move(regressors));
  return result;
}

std::size_t absorbedParameters(const std::vector<Groups>& effects, const Sampling& sampling) {
  std::vector<const Groups*> earlier;
  std::size_t parameters = 0;
  for (const Groups& effect : effects) {
    if (sampling.clusters && isNested(effect, *sampling.clusters)) continue;
    if (sampling.secondClusters && isNested(effect, *sampling.secondClusters)) continue;
    std::size_t redundant = 1;
    for (const Groups* other : earlier) {
      redundant = std::max(redundant, connectedSets(*other, effect));
    }
    parameters += effect.count - redundant;
    earlier.push_back(&effect);
  }
  return parameters;
}

}  // namespace kinscope
