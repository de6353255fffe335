#include "core/places/place_simulation.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/stats/random.h"

namespace kinscope {

Table simulatePlaces(const PlacesWorld& world, std::uint64_t seed) {
  constexpr double kSmallest = 15, kMedianIncome = 40'000, kIncomeSpread = 0.7;
  constexpr std::size_t kMostChildren = 20'000'000;
  const auto truth = std::make_shared<PlacesTruth>();
  std::vector<std::size_t> starts = {0};
  std::vector<double> slopes;
  Random random(seed);
  for (int place = 1; place <= world.places; ++place) {
    const double size = world.medianSize * std::exp(world.sizeSpread * random.normal());
    starts.push_back(starts.back() + std::llround(std::max(size, kSmallest)));
    slopes.push_back(std::clamp(world.meanSlope + world.slopeSd * random.normal(), -0.95, 0.95));
    truth->slopes[std::to_string(place)] = slopes.back();
  }
  if (starts.back() > kMostChildren) {
    throw Error(
        "The places would hold {} children, and the limit is {}. Make them fewer or smaller.",
        withCommas(starts.back()), withCommas(kMostChildren));
  }
  std::vector<double> places(starts.back()), parents(places.size()), children(places.size());
  parallelFor(slopes.size(), [&](std::size_t place) {
    // Normal variables with this correlation have the rank correlation `slope`.
    const double rho = 2 * std::sin(std::numbers::pi * slopes[place] / 6);
    Random own(seed, place + 1);
    for (std::size_t row = starts[place]; row < starts[place + 1]; ++row) {
      const double parent = own.normal();
      const double child = own.relatedTo(parent, rho);
      places[row] = static_cast<double>(place + 1);
      parents[row] = kMedianIncome * std::exp(kIncomeSpread * parent);
      children[row] = kMedianIncome * std::exp(kIncomeSpread * child);
    }
  });
  Table table({Column::numeric("place", std::move(places), {"Place"}),
               Column::numeric("parent_income", std::move(parents), {"Parent’s income"}),
               Column::numeric("child_income", std::move(children), {"Child’s income"})});
  table.setOrigin(truth);
  return table;
}

}  // namespace kinscope
