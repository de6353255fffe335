#pragma once

#include <vector>

#include "core/data/bootstrap.h"
#include "core/pedigree/correlation_origin.h"
#include "core/pedigree/pair_counter.h"
#include "core/stats/inference.h"

namespace kinscope {
struct Estimates;
}

namespace kinscope::pedigree {

struct KinshipCorrelation {
  PairTally tally;
  std::size_t people = 0;         // see peopleInPairs()
  double correlation = kMissing;  // missing with fewer than three pairs
  double se = kMissing;           // by the jackknife over blocks of families
  double degreesOfFreedom = kMissing;

  // Symmetric on Fisher's scale, so that it stays within -1 and 1.
  Interval interval(double level) const;
};

struct Correlations {
  std::vector<KinshipCorrelation> kinships;  // one for each route
  CorrelationOrigin blocks;
};

// With Weighting::Pairs, Pearson's correlation over the pairs. With Weighting::Families, the
// estimator of Collado and Ortuño-Ortín (2016): products are averaged within each family, then over
// families, and divided by the standard deviations of the two ends under the same weights.
// `kinships` says what each route stands for in a model.
Correlations correlate(PairRequest request, std::vector<kinship::Pool> kinships,
                       Progress& progress);

// The correlations in the shared form, under the given names. With a bootstrap, their errors come
// from draws of the blocks, and `found` gets those errors too.
Estimates correlationEstimates(Correlations& found, const std::vector<TermName>& names,
                               const std::optional<Bootstrap>& bootstrap, double level,
                               Progress& progress);

}  // namespace kinscope::pedigree
