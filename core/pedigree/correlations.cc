#include "core/pedigree/correlations.h"

#include "core/stats/distributions.h"

namespace kinscope::pedigree {

Interval KinshipCorrelation::interval(double level) const {
  if (isMissing(se) || std::abs(correlation) == 1) return {};
  const double reach = tCritical(level, degreesOfFreedom) * se / (1 - correlation * correlation);
  return {std::tanh(std::atanh(correlation) - reach), std::tanh(std::atanh(correlation) + reach)};
}

Correlations correlate(const Pedigree& pedigree, std::span<const double> outcomes,
                       const std::vector<kinship::Path>& paths, Weighting weighting,
                       Progress& progress) {
  constexpr std::uint64_t kFewestPairs = 3;
  PairCounts counts = countPairs(pedigree, outcomes, paths, weighting, progress);
  Correlations result{.blocks = {paths, std::move(counts.sums)}};
  const std::vector<double> estimates = result.blocks.correlations();
  const std::vector<std::vector<double>> sources = result.blocks.errorSources();
  for (std::size_t path = 0; path < paths.size(); ++path) {
    KinshipCorrelation& kinship = result.kinships.emplace_back();
    kinship.tally = counts.tallies[path];
    if (kinship.tally.pairs < kFewestPairs || isMissing(estimates[path])) continue;
    kinship.correlation = estimates[path];
    double variance = 0;
    for (const std::vector<double>& source : sources) variance += source[path] * source[path];
    kinship.se = std::sqrt(variance);
    kinship.degreesOfFreedom = result.blocks.degreesOfFreedom(path);
  }
  return result;
}

}  // namespace kinscope::pedigree
