#include "core/twins/twin_resampling.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/stats/bootstrap.h"
#include "core/twins/mixed_instrument.h"

namespace kinscope {
namespace {

// A cluster that is drawn twice counts as two. With no `members`, each row stands alone.
Mothers resampledMothers(const Mothers& mothers, const GroupedRows* members, Random& random) {
  const std::vector<int> counts =
      bootstrapCounts(members != nullptr ? members->count() : mothers.size(), random);
  std::vector<Row> rows;
  std::vector<double> clusters;
  rows.reserve(mothers.size());
  double cluster = 0;
  for (Row unit = 0; unit < counts.size(); ++unit) {
    for (int copy = 0; copy < counts[unit]; ++copy) {
      if (members == nullptr) {
        rows.push_back(unit);
      } else {
        rows.insert(rows.end(), (*members)[unit].begin(), (*members)[unit].end());
        clusters.resize(rows.size(), ++cluster);
      }
    }
  }
  Mothers drawn = mothers.select(rows);
  if (members != nullptr) drawn.clusters = Column::numeric("cluster", std::move(clusters));
  return drawn;
}

}  // namespace

std::vector<TwinIv> bootstrapTwinIv(const Mothers& mothers, double shareOfBoys, TwinDraws draws,
                                    Progress& progress) {
  std::optional<GroupedRows> members;
  if (mothers.clusters) members.emplace(groupsOf(*mothers.clusters));
  std::vector<std::optional<TwinIv>> slots(draws.count);
  progress.begin("Bootstrap", slots.size());
  parallelFor(slots.size(), [&](std::size_t draw) {
    progress.check();
    Random random(draws.seed, draw);
    Progress unwatched;
    try {
      slots[draw].emplace(resampledMothers(mothers, members ? &*members : nullptr, random),
                          shareOfBoys, unwatched);
    } catch (const Error&) {
      slots[draw].reset();
    }
    progress.advance();
  });
  std::vector<TwinIv> fits;
  for (std::optional<TwinIv>& slot : slots) {
    if (slot) fits.push_back(std::move(*slot));
  }
  return fits;
}

std::vector<double> balanceAfterRandomExclusion(const Mothers& mothers, TwinDraws draws,
                                                Progress& progress) {
  const Numbers& sameSex = mothers.indicators.at(0).numbers();
  const Numbers& oppositeSex = mothers.indicators.at(1).numbers();
  std::vector<Row> twins;
  std::size_t kept = 0;
  for (Row row = 0; row < mothers.size(); ++row) {
    if (sameSex[row] + oppositeSex[row] > 0) twins.push_back(row);
    if (sameSex[row] > 0) ++kept;
  }
  std::vector<double> statistics(draws.count);
  progress.begin("Excluding twins at random", statistics.size());
  parallelFor(statistics.size(), [&](std::size_t draw) {
    progress.check();
    Random random(draws.seed, ~std::uint64_t{draw});
    std::vector<Row> order = twins;
    random.shuffle(std::span(order));
    std::vector<double> instrument(mothers.size());
    for (std::size_t i = 0; i < kept; ++i) instrument[order[i]] = 1;
    Mothers thinned = mothers;
    thinned.indicators = {Column::numeric("twins", std::move(instrument))};
    Progress unwatched;
    statistics[draw] = BalanceTest(thinned, unwatched).statistic(Vector::Ones(1));
    progress.advance();
  });
  return statistics;
}

}  // namespace kinscope
