#include "core/uncles/parents_bootstrap.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/stats/resampler.h"
#include "core/stats/spread.h"

namespace kinscope {
namespace {

// The units of one source that the stages hold between them, to be drawn together.
class UnitPool {
 public:
  UnitPool(const BothParentsProblem& problem, std::size_t source, Sampling sampling,
           const Numbers& clusterRanks, Bootstrap bootstrap) {
    if (sampling.strata) {
      sampling.bootstrap = bootstrap;
      survey_.emplace(std::move(sampling), static_cast<std::uint32_t>(1 + source));
      return;
    }
    unitOfRow_.resize(sampling.rows);
    for (Code row = 0; row < std::ssize(unitOfRow_); ++row) {
      const Code unit = sampling.clusters ? sampling.clusters->codes[row] : row;
      unitOfRow_[row] = clusterRanks.empty() ? unit : static_cast<Code>(clusterRanks[row]);
    }
    placeOfUnit_.resize(1 + *std::ranges::max_element(unitOfRow_), kMissingCode);
    const auto hold = [&](const UncleSample& sample) {
      if (sample.source != source) return;
      for (const Row row : sample.rows) placeOfUnit_[unitOfRow_[row]] = 0;
    };
    hold(problem.uncles);
    for (const ParentTrait& trait : problem.traits) {
      if (!trait.proxies) continue;
      hold(trait.proxies->men.uncles);
      hold(trait.proxies->women.uncles);
    }
    for (Code& place : placeOfUnit_) {
      if (place != kMissingCode) place = size_++;
    }
  }

  // With no survey, the sources and the typed ratios take turns at one random stream.
  std::vector<double> multipliers(std::size_t draw, Random& random) const {
    if (survey_) return survey_->multipliers(draw);
    std::vector<std::uint8_t> counts(size_);
    random.tally(counts);
    std::vector<double> all(unitOfRow_.size());
    for (std::size_t row = 0; row < all.size(); ++row) {
      const Code place = placeOfUnit_[unitOfRow_[row]];
      if (place != kMissingCode) all[row] = counts[place];
    }
    return all;
  }

 private:
  std::optional<Resampler> survey_;
  std::vector<Code> unitOfRow_, placeOfUnit_;
  Code size_ = 0;
};

}  // namespace

std::size_t bootstrapBothParents(BothParentsResult& result, const BothParentsProblem& problem,
                                 const std::vector<Sample>& sources,
                                 const std::vector<Numbers>& clusterRanks, Bootstrap bootstrap,
                                 Progress& progress) {
  std::vector<UnitPool> pools;
  pools.reserve(sources.size());
  for (std::size_t s = 0; s < sources.size(); ++s) {
    pools.emplace_back(problem, s, sources[s].sampling(), clusterRanks[s], bootstrap);
  }
  const std::vector<Estimate*> estimates = result.estimates();
  std::vector drawn(estimates.size(), std::vector(bootstrap.draws, kMissing));
  const Progress::Repeats repeats(progress, "Bootstrap", bootstrap.draws);
  parallelFor(bootstrap.draws, [&](std::size_t d) {
    Random random(bootstrap.seed, d);
    ParentsDraw draw;
    for (std::size_t s = 0; s < pools.size(); ++s) {
      draw.multipliers[s] = pools[s].multipliers(d, random);
    }
    for (const ParentTrait& trait : problem.traits) {
      draw.siblingRatios.push_back(trait.siblingRatio.value +
                                   trait.siblingRatio.se * random.normal());
    }
    try {
      BothParentsResult solved = solveBothParents(problem, draw);
      const std::vector<Estimate*> values = solved.estimates();
      for (std::size_t j = 0; j < values.size(); ++j) drawn[j][d] = values[j]->value;
    } catch (const Error&) {
      // A draw that cannot be solved stays missing, and is counted.
    }
    repeats.advance();
  });
  for (std::size_t j = 0; j < estimates.size(); ++j) estimates[j]->se = spreadOf(drawn[j], 0).se;
  return std::ranges::count_if(drawn[0], isMissing);
}

}  // namespace kinscope
