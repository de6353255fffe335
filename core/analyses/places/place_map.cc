#include "core/analyses/places/place_map.h"

#include <algorithm>

#include "core/analyses/places/place_report.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/categories.h"
#include "core/geo/simplify.h"

namespace kinscope {
namespace {

std::string territoryName(const Territory& territory, const std::string& matched) {
  for (const std::string& property : {std::string("name"), std::string("NAME"), matched}) {
    const auto found = territory.properties.find(property);
    if (found != territory.properties.end()) return found->second;
  }
  return "Unnamed";
}

Outline outlineOf(const Territory& territory) {
  Outline outline;
  for (const BorderRing& ring : territory.rings) {
    Outline::Ring& drawn = outline.rings.emplace_back();
    for (std::size_t i = 0; i <= ring.size(); ++i) {
      drawn.x.push_back(ring[i % ring.size()].x);
      drawn.y.push_back(ring[i % ring.size()].y);
    }
  }
  return outline;
}

const char* projectionSentence(Projection projection) {
  return projection == Projection::EqualEarth  ? "Equal Earth projection."
         : projection == Projection::Azimuthal ? "Lambert’s azimuthal equal-area projection."
                                               : "The coordinates are the file’s own.";
}

// Returns the names of the places that the map lacks.
std::vector<std::string> addUnmatched(Report& report, const PlaceMap& map, const PlaceList& list) {
  std::vector<bool> drawn(list.places.size());
  for (const std::optional<std::size_t>& place : map.match.placeOf) {
    if (place) drawn[*place] = true;
  }
  ReportTable table{.name = "unmatched",
                    .title = "Places and borders that did not match",
                    .columns = {{"kind", "Kind"}, {"key", "Known as"}, {"name", "Name"}},
                    .folded = true};
  std::vector<std::string> lacking;
  for (std::size_t p = 0; p < drawn.size(); ++p) {
    if (drawn[p]) continue;
    const ListedPlace& place = list.places[p];
    lacking.push_back(inQuotes(place.name));
    table.add({Cell::keyed("place", "Place with no border"), place.code, place.name}, place.basis);
  }
  for (const auto& [key, name] : map.unusedBorders) {
    table.add({Cell::keyed("border", "Border with no place"), key, name}, Basis::of(0));
  }
  if (!table.rows.empty()) report.tables.push_back(std::move(table));
  return lacking;
}

// Whether all the rows of a place have one value, and no two places the same.
bool tellsPlacesApart(const Column& column, const PlaceList& list) {
  const Groups groups = groupsOf(list.sample[column]);
  for (std::size_t p = 0; p < list.places.size(); ++p) {
    const std::span<const Row> rows = (*list.members)[p];
    const auto differs = [&](Row row) { return groups.codes[row] != groups.codes[rows.front()]; };
    if (std::ranges::any_of(rows, differs)) return false;
  }
  return groups.count == list.places.size();
}

}  // namespace

PlaceMap mapOf(std::vector<Territory> territories, const PlaceList& list,
               const MapChoices& choices) {
  std::vector<std::vector<std::string>> spellings;
  spellings.reserve(list.places.size());
  for (const ListedPlace& place : list.places) {
    spellings.push_back({place.key, place.code, place.name});
  }
  const PlaceMatch match = matchPlaces(territories, spellings, choices.property);
  PlaceMap map{.match = {match.property}};
  std::vector<Territory> drawn;
  for (std::size_t t = 0; t < territories.size(); ++t) {
    const std::optional<std::size_t> place = match.placeOf[t];
    std::string name = territoryName(territories[t], match.property);
    if (!place) map.unusedBorders.push_back({territories[t].properties[match.property], name});
    if (!place && choices.matchedOnly) continue;
    map.match.placeOf.push_back(place);
    map.names.push_back(place ? list.places[*place].name : name);
    drawn.push_back(std::move(territories[t]));
  }
  map.projection = project(drawn, choices.projection);
  const BorderBox box = boxOf(drawn);
  if (!(box.width() > 0 && box.height() > 0)) throw Error("Its borders enclose no area.");
  map.aspect = box.height() / box.width();
  simplify(drawn);
  std::vector<Outline> outlines(drawn.size());
  std::ranges::transform(drawn, outlines.begin(), outlineOf);
  map.outlines = std::make_shared<const std::vector<Outline>>(std::move(outlines));
  return map;
}

std::optional<BetterPlaces> findBetterPlaces(const std::vector<Territory>& territories,
                                             const PlaceMap& map, const PlaceList& list,
                                             const Table& table) {
  constexpr std::size_t kMostTried = 100;
  std::optional<BetterPlaces> best;
  std::size_t most = map.match.matchedPlaces();
  for (std::size_t j = 0; j < std::min(table.columns().size(), kMostTried); ++j) {
    if (most == list.places.size()) break;
    const Column& column = table.columns()[j];
    std::vector<std::vector<std::string>> spellings(list.places.size());
    for (std::size_t p = 0; p < spellings.size(); ++p) {
      const std::span<const Row> rows = (*list.members)[p];
      if (!rows.empty()) spellings[p] = {column.textAt(list.sample.row(rows.front()))};
    }
    try {
      const std::size_t matched = matchPlaces(territories, spellings, {}).matchedPlaces();
      if (matched > most && tellsPlacesApart(column, list)) best = {most = matched, column.name()};
    } catch (const Error&) {
      continue;  // it matches none
    }
  }
  return best;
}

void addMap(Report& report, const PlaceMap& map, const PlaceList& list, Mapped mapped,
            std::size_t selected) {
  const bool shrunk = mapped == Mapped::Shrunk && list.comparison.shrinkage;
  Regions regions{.label = list.measure.title + (shrunk ? ", shrunk" : ""),
                  .outlines = map.outlines,
                  .names = map.names,
                  .missingLabel = "No estimate",
                  .pick = {kSelectedOption, list.places[selected].key}};
  for (const std::optional<std::size_t>& place : map.match.placeOf) {
    regions.values.push_back(!place ? kMissing : shrunk ? list.shrunk(*place) : list.value(*place));
    regions.pick.keys.push_back(place ? list.places[*place].key : "");
    regions.bases.push_back(place ? list.places[*place].estimateBasis : Basis::impersonal());
  }
  std::string caption = fmt::format("{} estimates. {}", shrunk ? "Shrunk" : "Raw",
                                    projectionSentence(map.projection));
  const std::vector<std::string> lacking = addUnmatched(report, map, list);
  if (!lacking.empty()) caption += " Not on the map: " + listed(lacking, "and", 6) + ".";
  const std::string matched = report.mention(
      fmt::format("{} of {} match a border on its property {}.",
                  withCommas(list.places.size() - lacking.size()),
                  counted(list.places.size(), "place"), inQuotes(map.match.property)));
  if (map.better) {
    const std::string column = inQuotes(map.better->column);
    report.warn("Only " + matched + " " +
                    report.mention(fmt::format("With {} as the place, {} would.", column,
                                               withCommas(map.better->matched))),
                "Match on " + column, map.better->options);
  } else if (4 * lacking.size() > list.places.size()) {
    report.warnings.push_back("Only " + matched + " The table of unmatched places lists the rest.");
  } else {
    report.notes.push_back(matched);
  }
  report.figures.push_back({.name = "map",
                            .title = "Map",
                            .caption = std::move(caption),
                            .panels = {{.x = {.hidden = true},
                                        .y = {.hidden = true},
                                        .layers = {std::move(regions)},
                                        .equalScales = true}},
                            .aspect = std::clamp(0.1 + 0.9 * map.aspect, 0.35, 1.0),
                            .basis = Basis::wholeSample()});
}

}  // namespace kinscope
