#include "core/stats/fixed_effects.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <numeric>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

// With D the dummies of all effects: the operations that conjugate gradients need.
class EffectSweeper {
 public:
  EffectSweeper(const std::vector<Groups>& effects, const Numbers& weights)
      : effects_(effects), weights_(weights) {
    for (const Groups& effect : effects) {
      starts_.push_back(levels_);
      levels_ += effect.count;
    }
    sizes_ = levelSums(std::vector(effects.front().codes.size(), 1.0));
    // A draw of a bootstrap can leave a level no weight. Its sums are then zero too.
    std::replace(sizes_.begin(), sizes_.end(), 0.0, 1.0);
  }

  // Replaces `values` by their residuals. False if that did not converge.
  bool sweep(std::vector<double>& values, const Progress& progress) const {
    constexpr int kMostSteps = 20000;
    const double total = weightedSquares(values);
    std::vector<double> direction(levels_);
    std::vector<double> change(values.size());
    double previous = 0;
    for (int step = 0; step < kMostSteps; ++step) {
      progress.check();
      const std::vector<double> gradient = levelSums(values);
      double explained = 0;
      for (std::size_t l = 0; l < levels_; ++l) explained += gradient[l] * gradient[l] / sizes_[l];
      if (explained <= 1e-26 * total) {
        if (weightedSquares(values) <= 1e-16 * total) std::fill(values.begin(), values.end(), 0.0);
        return true;
      }
      const double memory = step == 0 ? 0 : explained / previous;
      for (std::size_t l = 0; l < levels_; ++l) {
        direction[l] = gradient[l] / sizes_[l] + memory * direction[l];
      }
      expand(direction, change);
      const double length = explained / weightedSquares(change);
      for (std::size_t i = 0; i < values.size(); ++i) values[i] -= length * change[i];
      previous = explained;
    }
    return false;
  }

 private:
  double weight(std::size_t row) const { return weights_.empty() ? 1 : weights_[row]; }

  double weightedSquares(const std::vector<double>& values) const {
    double sum = 0;
    for (std::size_t i = 0; i < values.size(); ++i) sum += weight(i) * values[i] * values[i];
    return sum;
  }

  // D'W values
  std::vector<double> levelSums(const std::vector<double>& values) const {
    std::vector<double> sums(levels_);
    for (std::size_t e = 0; e < effects_.size(); ++e) {
      for (std::size_t i = 0; i < values.size(); ++i) {
        sums[starts_[e] + effects_[e].codes[i]] += weight(i) * values[i];
      }
    }
    return sums;
  }

  // D levels
  void expand(const std::vector<double>& levels, std::vector<double>& rows) const {
    std::fill(rows.begin(), rows.end(), 0.0);
    for (std::size_t e = 0; e < effects_.size(); ++e) {
      for (std::size_t i = 0; i < rows.size(); ++i) {
        rows[i] += levels[starts_[e] + effects_[e].codes[i]];
      }
    }
  }

  const std::vector<Groups>& effects_;
  const Numbers& weights_;
  std::vector<std::size_t> starts_;
  std::size_t levels_ = 0;
  std::vector<double> sizes_;
};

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
  const EffectSweeper sweeper(effects, weights);
  std::vector<Numbers> swept(design.columns());
  progress.begin("Absorbing fixed effects", design.columns());
  parallelFor(design.columns(), [&](std::size_t j) {
    std::vector<double> values = design.values(j);
    const double mean = summarize(values, weights).mean;
    for (double& value : values) value -= mean;
    if (!sweeper.sweep(values, progress)) {
      throw Error(
          "The fixed effects are too loosely connected to be swept out of {}. Absorb fewer.",
          inQuotes(design.name(j).key));
    }
    for (double& value : values) value += mean;
    swept[j] = std::move(values);
    progress.advance();
  });
  Design result(design.rows());
  for (std::size_t j = 0; j < swept.size(); ++j) result.add(design.name(j), swept[j]);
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
