#pragma once

#include "core/analyses/places/place_list.h"
#include "core/report/report.h"

namespace kinscope {

inline constexpr const char* kSelectedOption = "selected";

// The measure among all children if there are rows, then any mean and SD of the places.
std::vector<Coefficient> spreadEstimates(const PlaceList& list);
// The people of all the places that have an estimate.
Basis basisOfSpread(const PlaceList& list);

// The values, the tables "places" and "spread", and their remarks.
void addPlaceTables(Report& report, const PlaceList& list);
ReportTable traitTable(const PlaceList& list, const PlaceTrait& trait, const TraitLine& line);
// For comparisons, combinations and journal tables.
void addPlaceEstimates(Report& report, const PlaceList& list);

// The figures with a mark for each place, on which a click selects it.
class PlaceFigures {
 public:
  PlaceFigures(const PlaceList& list, std::size_t selected)
      : list_(list), order_(list.inOrder()), selected_(selected) {}

  Figure ordered() const;
  // These two need shrinkage.
  Figure ranks() const;
  Figure shrinkage() const;
  // Nothing unless the places' sizes are known.
  std::optional<Figure> sizes(Report& report) const;
  Figure against(const PlaceTrait& trait) const;

 private:
  // The places for which `at` gives both coordinates.
  template <typename At>
  Points marks(std::string label, At at) const;
  void addMean(Panel& panel) const;
  void turnIfFew(Figure& figure) const;

  const PlaceList& list_;
  std::vector<std::size_t> order_;
  std::size_t selected_;
};

// The place's own rank-rank line. Published figures have none, and show its estimate instead.
Figure selectedFigure(const PlaceList& list, std::size_t selected);

// The median sizes of all places that have an estimate, and of the twentieth at each end.
struct TypicalSizes {
  double all = kMissing, extremes = kMissing;
};
TypicalSizes typicalSizesOf(const PlaceList& list);

}  // namespace kinscope
