#include "core/pedigree/correlation_origin.h"

#include <algorithm>

#include "core/pedigree/pair_counter.h"

namespace kinscope::pedigree {
namespace {

std::vector<double> correlationsOf(const std::vector<PairSums>& sums) {
  std::vector<double> correlations;
  correlations.reserve(sums.size());
  for (const PairSums& each : sums) correlations.push_back(each.correlation());
  return correlations;
}

}  // namespace

CorrelationOrigin::CorrelationOrigin(std::vector<kinship::Pool> kinships,
                                     std::vector<std::vector<PairSums>> sums,
                                     std::shared_ptr<const PairRequest> request)
    : kinships_(std::move(kinships)), sums_(std::move(sums)), request_(std::move(request)) {}

std::optional<std::size_t> CorrelationOrigin::find(const kinship::Pool& kinship) const {
  // The shares of a pool are no part of what was counted.
  const auto same = [](const auto& a, const auto& b) { return a.path.sameKinship(b.path); };
  for (std::size_t i = 0; i < kinships_.size(); ++i) {
    if (std::ranges::equal(kinships_[i].parts, kinship.parts, same)) return i;
  }
  return std::nullopt;
}

std::vector<PairSums> CorrelationOrigin::weightedSums(const std::vector<double>& weights) const {
  std::vector<PairSums> totals(kinships_.size());
  for (std::size_t block = 0; block < blocks(); ++block) {
    if (weights[block] == 0) continue;
    for (std::size_t path = 0; path < totals.size(); ++path) {
      totals[path].add(sums_[block][path], weights[block]);
    }
  }
  return totals;
}

std::vector<double> CorrelationOrigin::correlations() const {
  return correlations(std::vector<double>(blocks(), 1));
}

std::vector<double> CorrelationOrigin::correlations(const std::vector<double>& weights) const {
  return correlationsOf(weightedSums(weights));
}

std::vector<double> CorrelationOrigin::subsample(double share, Random& random) const {
  std::vector<double> weights(std::lround(share * static_cast<double>(blocks())), 1);
  weights.resize(blocks(), 0);
  random.shuffle(std::span(weights));
  return correlations(weights);
}

std::vector<double> CorrelationOrigin::subsampleOfPeople(double share, Random& random) const {
  PairRequest request = *request_;
  std::vector<Person> eligible;
  for (Person person = 0; person < request.pedigree->size(); ++person) {
    if (request.people.canEnd(person, true)) eligible.push_back(person);
  }
  random.shuffle(std::span(eligible));
  eligible.resize(std::lround(share * static_cast<double>(eligible.size())));
  request.people.young.assign(request.pedigree->size(), false);
  for (const Person person : eligible) request.people.young[person] = true;
  Progress unwatched;
  return CorrelationOrigin(kinships_, countPairs(request, unwatched).sums, nullptr).correlations();
}

std::vector<double> CorrelationOrigin::bootstrap(Random& random) const {
  std::vector<std::uint8_t> counts(blocks());
  random.tally(counts);
  return correlations({counts.begin(), counts.end()});
}

std::vector<std::vector<double>> CorrelationOrigin::errorSources() const {
  const std::vector<PairSums> totals = weightedSums(std::vector<double>(blocks(), 1));
  std::vector<std::vector<double>> sources(blocks(), std::vector<double>(kinships_.size()));
  for (std::size_t path = 0; path < kinships_.size(); ++path) {
    const double whole = totals[path].correlation();
    double used = 0, check = 0;
    for (std::size_t block = 0; block < blocks(); ++block) {
      if (sums_[block][path].count == 0) continue;
      PairSums rest = totals[path];
      rest.add(sums_[block][path], -1);
      sources[block][path] = whole - rest.correlation();
      check += sources[block][path];
      ++used;
    }
    constexpr double kFewestBlocks = 4;
    const double factor =
        used < kFewestBlocks || isMissing(check) ? kMissing : std::sqrt((used - 1) / used);
    for (std::vector<double>& source : sources) source[path] *= factor;
  }
  return sources;
}

double CorrelationOrigin::degreesOfFreedom(std::size_t path) const {
  OutcomeSums sizes;
  for (const std::vector<PairSums>& block : sums_) sizes.add(block[path].count);
  return std::max(1.0, sizes.sum * sizes.sum / sizes.squares - 1);
}

}  // namespace kinscope::pedigree
