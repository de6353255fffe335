#include "core/pedigree/correlations.h"

#include "core/stats/distributions.h"
#include "core/stats/resampling.h"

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

Estimates correlationEstimates(Correlations& found, const std::vector<TermName>& names,
                               const std::optional<Bootstrap>& bootstrap, double level,
                               Progress& progress) {
  Estimates estimates{.level = level, .subject = "Correlation"};
  for (std::size_t path = 0; path < names.size(); ++path) {
    const KinshipCorrelation& kinship = found.kinships[path];
    estimates.quantities.push_back({.name = names[path],
                                    .estimate = {kinship.correlation},
                                    .degrees = kinship.degreesOfFreedom,
                                    .focal = !isMissing(kinship.se)});
  }
  const Index count = estimates.size();
  if (bootstrap) {
    const Resampler resampler({.rows = found.blocks.blocks(), .bootstrap = bootstrap});
    const auto drawn = [&](const std::vector<double>& counts) {
      return Vector(Vector::Map(found.blocks.correlations(counts).data(), count));
    };
    takeErrorsFromDraws(estimates, drawValues(resampler, count, drawn, progress), resampler);
  } else {
    Matrix covariance = Matrix::Zero(count, count);
    for (const std::vector<double>& source : found.blocks.errorSources()) {
      for (Index j = 0; j < count; ++j)
        covariance.col(j) += source[j] * Vector::Map(source.data(), count);
    }
    estimates.setCovariance(std::move(covariance));
  }
  for (Index j = 0; j < count; ++j) {
    KinshipCorrelation& kinship = found.kinships[j];
    Estimate& estimate = estimates.quantities[j].estimate;
    // Too few families for a jackknife are too few for a bootstrap.
    if (isMissing(kinship.se)) estimate = {kinship.correlation};
    kinship.se = estimate.se;
    estimate.interval = kinship.interval(level);
  }
  return estimates;
}

}  // namespace kinscope::pedigree
