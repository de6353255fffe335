#include "core/analyses/places/place_list.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/joint_groups.h"
#include "core/data/people.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

[[noreturn]] void refuseRepeatedPlaces(const Table& table, const Sample& sample,
                                       const Column& place, const Categories& places) {
  constexpr std::size_t kMostLevels = 30;
  const GroupedRows members({places.codes, places.count()});
  std::size_t repeated = 0;
  while (members[repeated].size() < 2) ++repeated;
  const std::string fault = fmt::format("{} has {}", inQuotes(places.labels[repeated]),
                                        counted(members[repeated].size(), "row"));
  for (const Column& column : table.columns()) {
    const std::vector both = {sample[place], sample[column]};
    if (groupsOf(both[1]).count > kMostLevels || jointGroups(both).count < sample.size()) continue;
    throw Incomplete(
        "Still needed: one row for each place, since {}. {} tells them apart: put it under "
        "“Separately for”, or choose one of its values under “Only rows where”.",
        fault, inQuotes(column.name()));
  }
  throw Error(
      "Published figures need one row for each place, but {}. Keep one with “Only rows where”, or "
      "name a child and a parent instead.",
      fault);
}

void requireUsable(const Column& column, const Sample& sample, const char* what, double least) {
  constexpr double kLargest = 1e100;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    const double value = column.numbers()[sample.row(i)];
    if (isMissing(value) || (value >= least && std::abs(value) < kLargest)) continue;
    throw Error("{} is {} in row {}, which cannot be {}. Correct it, or make it missing.",
                inQuotes(column.name()), inQuotes(column.textAt(sample.row(i))),
                withCommas(sample.row(i) + 1), what);
  }
}

}  // namespace

double PlaceList::shrunk(std::size_t place) const {
  const auto& standing = comparison.standings[place];
  return standing ? standing->shrunk : kMissing;
}

std::vector<std::size_t> PlaceList::inOrder() const {
  std::vector<std::size_t> order;
  for (std::size_t p = 0; p < places.size(); ++p) {
    if (!isMissing(value(p))) order.push_back(p);
  }
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t p) { return value(p); });
  return order;
}

Basis basisOfPart(const Basis& whole, std::size_t rows, std::size_t part) {
  return weakest(whole, Basis::of(std::max(0.0, whole.people - static_cast<double>(rows - part))));
}

Basis basisOfMeasure(const AreaMobility& area, PlaceMeasure measure, const Basis& whole) {
  if (measure != PlaceMeasure::BottomToTop) return whole.fitting(2, static_cast<double>(area.rows));
  return basisOfPart(whole, area.rows, std::min(area.risenRows, area.lowRows - area.risenRows));
}

PlaceList placesFromRows(const PlacesProblem& problem, Progress& progress) {
  PlaceList list{problem.sample, problem.place.title(), nameOf(problem.measure), problem.level};
  const PlacesMobility& found = list.fromRows.emplace(measurePlaces(problem, progress));
  list.chosen = problem.measure;
  list.members = {found.ranked, &found.ranked->members()};
  PeopleCounter counter(problem.sample.sampling());
  std::vector<Basis> bases;
  for (std::size_t area = 1; area < found.areas.size(); ++area) {
    for (const Row row : found.ranked->rows(area)) counter.add(row);
    bases.push_back(counter.take());
  }
  bases = partsOfTotal(std::move(bases));
  for (std::size_t p = 0; p < bases.size(); ++p) {
    const AreaMobility& area = found.areas[p + 1];
    const std::string& label = found.ranked->labels()[p];
    list.places.push_back({.key = label,
                           .name = label,
                           .code = problem.place.textAt(problem.sample.row((*list.members)[p][0])),
                           .size = static_cast<double>(area.rows),
                           .basis = bases[p],
                           .estimateBasis = basisOfMeasure(area, problem.measure, bases[p])});
    list.estimates.push_back(area.measures[problem.measure]);
  }
  list.comparison = comparePlaces(list.estimates, found.correlations, problem.level, progress);
  return list;
}

PlaceList placesFromFigures(const Table& table, const PublishedPlaces& published,
                            Progress& progress) {
  if (table.survey || table.bootstrap) {
    throw Error("{} has no meaning for published figures, which bring their own errors. Remove it.",
                table.survey ? "The data set’s design" : "“resample” (a bootstrap of rows)");
  }
  const Sample sample(table, {{published.place}});
  const Categories places = placesIn(sample[published.place]);
  if (places.count() < sample.size()) refuseRepeatedPlaces(table, sample, published.place, places);
  requireUsable(published.estimate, sample, "an estimate", -kInfinity);
  if (published.se) requireUsable(*published.se, sample, "a standard error", 0);
  if (published.size) requireUsable(*published.size, sample, "a number of children", 0);

  PlaceList list{
      sample, published.place.title(), {"estimate", published.estimate.title()}, published.level};
  list.members = std::make_shared<const GroupedRows>(Groups{places.codes, places.count()});
  for (std::size_t p = 0; p < places.count(); ++p) {
    const Row row = sample.row((*list.members)[p][0]);
    const auto cell = [&](const std::optional<Column>& column) {
      return column ? column->numbers()[row] : kMissing;
    };
    const double value = cell(published.estimate), size = cell(published.size);
    const double se = cell(published.se) > 0 && !isMissing(value) ? cell(published.se) : kMissing;
    // Nothing but a count says that a row stands for more than one person.
    const Basis basis = isMissing(size) ? Basis::single() : Basis::of(size);
    list.places.push_back({places.labels[p], places.labels[p], published.place.textAt(row), size,
                           kMissing, basis, basis});
    list.estimates.push_back({.estimate = estimateWith(value, se, list.level), .noise = se});
  }
  list.comparison = comparePlaces(list.estimates, {}, list.level, progress);
  return list;
}

void namePlaces(PlaceList& list, const Column& names) {
  list.title = names.title();
  for (std::size_t p = 0; p < list.places.size(); ++p) {
    for (const Row row : (*list.members)[p]) {
      if (names.missingAt(list.sample.row(row))) continue;
      list.places[p].name = categorize(names.select(std::array{list.sample.row(row)})).labels[0];
      break;
    }
  }
}

PlaceTrait traitOf(const PlaceList& list, const Column& column, Progress& progress) {
  PlaceTrait trait{column.title()};
  const Column values = list.sample[column], weights = Column::numeric("", list.sample.weights());
  for (std::size_t p = 0; p < list.places.size(); ++p) {
    const std::span<const Row> rows = (*list.members)[p];
    const Summary summary =
        summarize(values.select(rows).numbers(),
                  weights.size() > 0 ? weights.select(rows).numbers() : Numbers());
    trait.values.push_back(summary.mean);
    // A value that all of a place's rows have is the place's, and nobody's own.
    const bool shared = summary.count == rows.size() && summary.min == summary.max;
    trait.bases.push_back(shared ? Basis()
                                 : basisOfMean(list.sample.sampling(), values.numbers(), rows));
  }
  trait.line = traitLineOf(list.estimates, trait.values, list.comparison, list.level, progress);
  return trait;
}

}  // namespace kinscope
