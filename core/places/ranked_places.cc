#include "core/places/ranked_places.h"

#include "core/base/error.h"
#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/mobility/ranks.h"

namespace kinscope {

Categories placesIn(const Column& column) {
  constexpr std::size_t kMostPlaces = 100'000;
  Categories places = categorize(column);
  if (places.count() > kMostPlaces) {
    throw Error("{} has {} values, and at most {} places can be compared. Is it a person’s id?",
                inQuotes(column.name()), withCommas(places.count()), withCommas(kMostPlaces));
  }
  return places;
}

RankedPlaces::RankedPlaces(const Sample& sample, const Column& place, const Column& child,
                           const Column& parent)
    : RankedPlaces(sample, placesIn(sample[place]), child, parent) {}

RankedPlaces::RankedPlaces(const Sample& sample, const Categories& places, const Column& child,
                           const Column& parent)
    : sample_(sample),
      labels_(places.labels),
      members_({places.codes, places.count()}),
      families_(inOrder({sample.numbers(parent), sample.numbers(child), sample.weights()},
                        places.codes)) {
  if (families_.child.varies() && families_.parent.varies()) return;
  throw Error("{} has fewer than two distinct values, so it shows no mobility.",
              inQuotes((families_.child.varies() ? parent : child).name()));
}

// Dealing the rows out in turn is several times faster than fetching each place's.
RankedFamilies RankedPlaces::inOrder(const std::array<Numbers, 3>& columns,
                                     std::span<const Code> places) const {
  std::array<std::vector<double>, 3> ordered;
  parallelFor(columns.size(), [&](std::size_t j) {
    std::vector<double> values = largeArray<double>(columns[j].size());
    std::vector<std::size_t> next;
    for (std::size_t area = 1; area < areas(); ++area) next.push_back(start(area));
    for (std::size_t row = 0; row < values.size(); ++row)
      values[next[places[row]]++] = columns[j][row];
    ordered[j] = std::move(values);
  });
  return {std::move(ordered[0]), std::move(ordered[1]), std::move(ordered[2])};
}

PlaceLine RankedPlaces::line(std::size_t area, const RankedFamilies& families) const {
  return {families, start(area), start(area) + rows(area).size()};
}

Vector RankedPlaces::influence(std::size_t area, PlaceMeasure measure) const {
  const PlaceLine own = line(area);
  const Vector byCell = own.influenceThroughRanks()[measure];
  const std::span<const Row> all = rows(0);
  Vector found(std::ssize(all));
  for (std::size_t i = 0; i < all.size(); ++i) {
    found[all[i]] =
        families_.weight(i) * (byCell[families_.parentCell(i)] + byCell[families_.childCell(i)]);
  }
  for (std::size_t i = own.first(); i < own.last(); ++i) {
    found[all[i]] += own.ownInfluence(i)[measure];
  }
  return found;
}

Vector RankedPlaces::valuesInDraw(std::span<const double> multipliers) const {
  const std::span<const Row> all = rows(0);
  std::vector<double> weights(all.size());
  for (std::size_t i = 0; i < all.size(); ++i)
    weights[i] = families_.weight(i) * multipliers[all[i]];
  if (std::ranges::none_of(weights, [](double weight) { return weight > 0; })) {
    throw Error("The draw has no rows.");
  }
  const RankedFamilies drawn(families_.parent.ranks(), families_.child.ranks(), std::move(weights));
  Vector values(static_cast<Index>(areas() * kPlaceMeasures.size()));
  for (std::size_t area = 0; area < areas(); ++area) {
    std::ranges::copy(line(area, drawn).values().all, values.data() + area * kPlaceMeasures.size());
  }
  return values;
}

std::vector<RankedPlaces::Bin> RankedPlaces::bins(std::size_t area, int count) const {
  const std::size_t first = start(area), size = rows(area).size();
  const auto own = [&](std::span<const double> all) {
    return all.empty() ? all : all.subspan(first, size);
  };
  const std::span<const double> parents = own(families_.parent.ranks());
  const std::span<const double> children = own(families_.child.ranks());
  const Ranking ranking(parents, own(families_.weights));
  std::vector<Bin> found(count);
  std::vector<double> weights(count);
  for (Row k = 0; k < size; ++k) {
    const int b = std::min(static_cast<int>(ranking.spanOf(k).middle() * count), count - 1);
    const double weight = families_.weight(first + k);
    weights[b] += weight;
    found[b].parent += weight / weights[b] * (parents[k] - found[b].parent);
    found[b].child += weight / weights[b] * (children[k] - found[b].child);
    ++found[b].rows;
  }
  std::erase_if(found, [](const Bin& bin) { return bin.rows == 0; });
  return found;
}

}  // namespace kinscope
