#include "core/twins/twin_resampling.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/stats/random.h"
#include "core/twins/mixed_instrument.h"

namespace kinscope {
namespace {

double drawnSiblingEffect(const SiblingIv& siblings, const std::vector<double>& multipliers) {
  std::vector<double> own;
  own.reserve(siblings.rows.size());
  for (const Row row : siblings.rows) own.push_back(multipliers[row]);
  try {
    Progress unwatched;
    return MixedInstrument(siblings.mothers.drawn(own), unwatched).effect(Vector::Ones(1));
  } catch (const Error&) {
    return kMissing;
  }
}

}  // namespace

TwinDraws drawTwins(const TwinStudy& study, const std::optional<SiblingIv>& siblings,
                    const Sampling& sampling, Progress& progress) {
  TwinDraws draws{Resampler(sampling)};
  const std::size_t count = draws.resampler.draws();
  draws.models.resize(count);
  draws.siblings.resize(count, kMissing);
  const BalanceTest* whole = sampling.isSurvey() ? &study.model.balance() : nullptr;
  const Progress::Repeats repeats(progress, "Resampling", count);
  parallelFor(count, [&](std::size_t draw) {
    const std::vector<double> multipliers = draws.resampler.multipliers(draw);
    try {
      draws.models[draw].emplace(study.mothers.drawn(multipliers), study.shareOfBoys, progress,
                                 whole);
    } catch (const Error&) {
      draws.models[draw].reset();
    }
    if (siblings) draws.siblings[draw] = drawnSiblingEffect(*siblings, multipliers);
    repeats.advance();
  });
  return draws;
}

std::vector<double> balanceAfterRandomExclusion(const Mothers& mothers, int draws,
                                                std::uint64_t seed, Progress& progress) {
  const Numbers& sameSex = mothers.indicators.at(0).numbers();
  const Numbers& oppositeSex = mothers.indicators.at(1).numbers();
  std::vector<Row> twins;
  std::size_t kept = 0;
  for (Row row = 0; row < mothers.size(); ++row) {
    if (sameSex[row] + oppositeSex[row] > 0) twins.push_back(row);
    if (sameSex[row] > 0) ++kept;
  }
  std::vector<double> statistics(draws);
  progress.begin("Excluding twins at random", statistics.size());
  parallelFor(statistics.size(), [&](std::size_t draw) {
    progress.check();
    Random random(seed, ~std::uint64_t{draw});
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
