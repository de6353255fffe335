#include "core/pedigree/correlations.h"

#include "core/pedigree/people_in_pairs.h"
#include "core/stats/distributions.h"
#include "core/stats/resampling.h"

namespace kinscope::pedigree {

Interval KinshipCorrelation::interval(double level) const {
  if (isMissing(se) || std::abs(correlation) == 1) return {};
  const double reach = tCritical(level, degreesOfFreedom) * se / (1 - correlation * correlation);
  return {std::tanh(std::atanh(correlation) - reach), std::tanh(std::atanh(correlation) + reach)};
}

Correlations correlate(PairRequest request, std::vector<kinship::Pool> kinships,
                       Progress& progress) {
  constexpr std::uint64_t kFewestPairs = 3;
  PairCounts counts = countPairs(request, progress);
  const std::vector<std::size_t> people = peopleInPairs(request, counts.tallies, progress);
  Correlations result{.blocks = {std::move(kinships), std::move(counts.sums),
                                 std::make_shared<PairRequest>(std::move(request))}};
  const std::vector<double> estimates = result.blocks.correlations();
  const std::vector<std::vector<double>> sources = result.blocks.errorSources();
  for (std::size_t path = 0; path < estimates.size(); ++path) {
    KinshipCorrelation& kinship = result.kinships.emplace_back();
    kinship.tally = counts.tallies[path];
    kinship.people = people[path];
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
