#include "core/data/sampling.h"

#include <algorithm>
#include <numeric>

namespace kinscope {
namespace {

Groups groupsAt(const Groups& all, std::span<const Row> rows) {
  std::vector<double> codes(rows.size());
  std::transform(rows.begin(), rows.end(), codes.begin(), [&](Row row) {
    return all.codes[row] == kMissingCode ? kMissing : all.codes[row];
  });
  return groupsOf(Column::numeric("", std::move(codes)));
}

}  // namespace

double Sampling::people() const {
  return counts ? std::reduce(weights.begin(), weights.end()) : static_cast<double>(rows);
}

StandardErrors Sampling::errors() const {
  if (clusters || replicates) return StandardErrors::Cluster;
  return classical ? StandardErrors::Classical : StandardErrors::Robust;
}

double Sampling::degreesOfFreedom(double parameters) const {
  if (replicates) return static_cast<double>(replicates->weights.size()) - 1;
  if (!clusters) return people() - parameters;
  const auto count = static_cast<double>(clusters->count);
  if (secondClusters) return std::min(count, static_cast<double>(secondClusters->count)) - 1;
  if (!strata) return count - 1;
  std::vector<char> present(strata->clusters.size());
  for (const Code stratum : strata->ofCluster) present[stratum] = 1;
  return count - static_cast<double>(std::count(present.begin(), present.end(), 1));
}

double Sampling::smallSampleFactor(double parameters) const {
  const double n = people();
  if (n <= parameters) return kMissing;
  if (isSurvey()) return 1;
  if (!clusters) return n / (n - parameters);
  const auto count = static_cast<double>(clusters->count);
  return (secondClusters ? 1 : count / (count - 1)) * (n - 1) / (n - parameters);
}

Sampling Sampling::select(std::span<const Row> kept) const {
  Sampling part = *this;
  part.rows = kept.size();
  part.weights = numbersAt(weights, kept);
  if (secondClusters) part.secondClusters = groupsAt(*secondClusters, kept);
  for (Groups& ids : part.persons) ids = groupsAt(ids, kept);
  if (part.replicates) {
    for (Numbers& replicate : part.replicates->weights) replicate = numbersAt(replicate, kept);
  }
  if (!clusters) return part;
  const Groups& left = part.clusters.emplace(groupsAt(*clusters, kept));
  if (strata) {
    std::vector<Code> ofCluster(left.count);
    for (std::size_t i = 0; i < kept.size(); ++i) {
      ofCluster[left.codes[i]] = strata->ofCluster[clusters->codes[kept[i]]];
    }
    part.strata = Strata{std::move(ofCluster), strata->clusters};
  }
  return part;
}

}  // namespace kinscope
