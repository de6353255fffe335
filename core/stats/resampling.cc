#include "core/stats/resampling.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/stats/covariance.h"

namespace kinscope {
namespace {

Matrix collectDraws(std::size_t draws, Index width,
                    const std::function<Vector(std::size_t)>& values, Progress& progress) {
  Matrix drawn = Matrix::Constant(static_cast<Index>(draws), width, kMissing);
  const Progress::Repeats repeats(progress, "Resampling", draws);
  parallelFor(draws, [&](std::size_t draw) {
    try {
      drawn.row(static_cast<Index>(draw)) = values(draw);
    } catch (const Error&) {
      drawn.row(static_cast<Index>(draw)).setConstant(kMissing);
    }
    repeats.advance();
  });
  return drawn;
}

// A draw that lacks a dummy may have lost its base, and then the variable's other dummies and the
// constant mean something else.
Vector matchedValues(const Estimates& estimates, const Estimates& draw) {
  Vector values = Vector::Constant(estimates.size(), kMissing);
  std::vector<std::string> moved;
  for (Index j = 0; j < estimates.size(); ++j) {
    const std::string& key = estimates.quantities[j].name.key;
    const bool inPlace = j < draw.size() && draw.quantities[j].name.key == key;
    if (const std::optional<Index> at = inPlace ? j : draw.find(key)) {
      values[j] = draw.quantities[*at].estimate.value;
    } else if (const std::size_t sign = key.find('='); sign != std::string::npos) {
      moved.insert(moved.end(), {key.substr(0, sign + 1), kConstantKey});
    }
  }
  for (Index j = 0; j < estimates.size(); ++j) {
    const std::string& key = estimates.quantities[j].name.key;
    if (std::ranges::any_of(moved, [&](const auto& start) { return key.starts_with(start); })) {
      values[j] = kMissing;
    }
  }
  return values;
}

void countFailures(Estimates& estimates, const Matrix& drawn) {
  estimates.draws += drawn.rows();
  estimates.failedDraws.resize(estimates.quantities.size());
  for (Index j = 0; j < drawn.cols(); ++j) {
    if (isMissing(estimates.quantities[j].estimate.value)) continue;
    estimates.failedDraws[j] += drawn.rows() - drawn.col(j).array().isFinite().count();
  }
}

Matrix linearisedPart(const Estimates& estimates, const Influence& influence, Progress& progress) {
  Matrix scores(static_cast<Index>(influence.sample.size()), estimates.size());
  for (Index j = 0; j < scores.cols(); ++j) scores.col(j) = influence.of(j);
  return covarianceOf(scoresOf(scores), influence.sample.sampling(), progress);
}

// Each sample's replicates move it alone, and the samples' parts add up.
void useReplicates(Estimates& estimates, const std::vector<Sample>& samples, const Refit& refit,
                   Progress& progress) {
  std::vector<bool> refits(samples.size());
  for (std::size_t s = 0; s < samples.size(); ++s) {
    refits[s] = samples[s].sampling().replicates && canRefit(samples[s].sampling());
  }
  const auto refitted = std::ranges::count(refits, true);
  if (refitted == 0) return;
  if (refitted < std::ssize(samples) && estimates.influence.size() != samples.size()) return;
  Matrix covariance = Matrix::Zero(estimates.size(), estimates.size());
  std::vector<Sample> held;
  held.reserve(samples.size());
  for (const Sample& sample : samples) {
    held.push_back(sample.reweighted(std::vector(sample.size(), 1.0)));
  }
  for (std::size_t s = 0; s < samples.size(); ++s) {
    if (!refits[s]) {
      covariance += linearisedPart(estimates, estimates.influence[s], progress);
      continue;
    }
    const Resampler resampler(samples[s].sampling());
    const auto values = [&](const std::vector<double>& multipliers) {
      std::vector<Sample> moved = held;
      moved[s] = samples[s].reweighted(multipliers);
      return matchedValues(estimates, refit(moved));
    };
    const Matrix drawn = drawValues(resampler, estimates.size(), values, progress);
    countFailures(estimates, drawn);
    covariance += resampler.covariance(drawn, estimates.values());
  }
  estimates.setCovariance(std::move(covariance));
}

}  // namespace

Estimates estimate(const Sample& sample, const std::function<Estimates(const Sample&)>& estimator,
                   Progress& progress) {
  Estimates estimates = estimator(sample);
  resample(
      estimates, {sample}, [&](const std::vector<Sample>& draw) { return estimator(draw[0]); },
      progress);
  return estimates;
}

void resample(Estimates& estimates, const std::vector<Sample>& samples, const Refit& refit,
              Progress& progress) {
  if (!samples.front().sampling().bootstrap) {
    return useReplicates(estimates, samples, refit, progress);
  }
  std::vector<Resampler> resamplers;
  resamplers.reserve(samples.size());
  for (const Sample& sample : samples) {
    resamplers.emplace_back(sample.sampling(), static_cast<std::uint32_t>(resamplers.size()));
  }
  const auto values = [&](std::size_t draw) {
    std::vector<Sample> moved;
    moved.reserve(samples.size());
    for (std::size_t s = 0; s < samples.size(); ++s) {
      moved.push_back(samples[s].reweighted(resamplers[s].multipliers(draw)));
    }
    return matchedValues(estimates, refit(moved));
  };
  const Resampler& first = resamplers.front();
  takeErrorsFromDraws(estimates, collectDraws(first.draws(), estimates.size(), values, progress),
                      first);
}

Matrix drawValues(const Resampler& resampler, Index width,
                  const std::function<Vector(const std::vector<double>&)>& values,
                  Progress& progress) {
  return collectDraws(
      resampler.draws(), width,
      [&](std::size_t draw) { return values(resampler.multipliers(draw)); }, progress);
}

void takeErrorsFromDraws(Estimates& estimates, const Matrix& drawn, const Resampler& resampler) {
  countFailures(estimates, drawn);
  estimates.setCovariance(resampler.covariance(drawn, estimates.values()));
}

bool canRefit(const Sampling& sampling) {
  if (!sampling.replicates) return true;
  return std::ranges::none_of(sampling.replicates->weights, [](const Numbers& weights) {
    return std::ranges::any_of(weights, [](double weight) { return weight < 0; });
  });
}

}  // namespace kinscope
