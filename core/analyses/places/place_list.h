#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/data/sample.h"
#include "core/places/place_comparison.h"
#include "core/places/place_mobility.h"

// The places as the report sees them, whether they come from rows or from published figures.
namespace kinscope {

struct ListedPlace {
  std::string key;   // in tables and in the option "selected"
  std::string name;  // for people
  std::string code;  // the cell as a file holds it, which a value label hides
  double size = kMissing;
  double truth = kMissing;  // in a simulation
  Basis basis;
  Basis estimateBasis;
};

struct PlaceList {
  Sample sample;
  std::string title;  // of the column of places
  TermName measure;
  double level = 0.95;
  std::optional<PlacesMobility> fromRows;
  PlaceMeasure chosen = PlaceMeasure::RankSlope;  // if they are from rows

  // These have an entry for each place.
  std::shared_ptr<const GroupedRows> members;  // its rows of the sample
  std::vector<ListedPlace> places;
  std::vector<PlaceEstimate> estimates;
  PlaceComparison comparison;

  double value(std::size_t place) const { return estimates[place].estimate.value; }
  double shrunk(std::size_t place) const;
  // The places that have an estimate, from the highest down.
  std::vector<std::size_t> inOrder() const;
};

// The columns are those of the sample's table.
PlaceList placesFromRows(const PlacesProblem& problem, Progress& progress);

struct PublishedPlaces {
  Column place, estimate;
  std::optional<Column> se, size;
  double level = 0.95;
};
// Throws an Error if a place has several rows or a negative error, or if the table has a design.
PlaceList placesFromFigures(const Table& table, const PublishedPlaces& published,
                            Progress& progress);

// Each place takes the first name that its rows have.
void namePlaces(PlaceList& list, const Column& names);

// The people behind a measure of an area; see RankedPlaces.
Basis basisOfMeasure(const AreaMobility& area, PlaceMeasure measure, const Basis& whole);
// At least so many of the people of `whole` are behind `part` of its `rows`.
Basis basisOfPart(const Basis& whole, std::size_t rows, std::size_t part);

// A column of the places: its mean in each, and the line of the estimates on it.
struct PlaceTrait {
  std::string title;
  std::vector<double> values;
  std::vector<Basis> bases;
  std::optional<TraitLine> line;
};
PlaceTrait traitOf(const PlaceList& list, const Column& column, Progress& progress);

}  // namespace kinscope
