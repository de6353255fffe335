#pragma once

#include <string>
#include <vector>

#include "core/data/sample.h"
#include "core/places/place_line.h"

namespace kinscope {

// The column's categories. Throws an Error if they are too many to compare.
Categories placesIn(const Column& column);

// A sample's families, place after place. An "area" is a number: 0 for all of them, and 1 + p for
// the place p.
class RankedPlaces {
 public:
  // The columns are those of the sample's table. Throws an Error if a status does not vary, or if
  // there are too many places.
  RankedPlaces(const Sample& sample, const Column& place, const Column& child,
               const Column& parent);

  const Sample& sample() const { return sample_; }
  const RankedFamilies& families() const { return families_; }
  const SharedArray<std::string>& labels() const { return labels_; }
  const GroupedRows& members() const { return members_; }
  std::size_t areas() const { return members_.count() + 1; }
  // Its rows of the sample, in the order of its families.
  std::span<const Row> rows(std::size_t area) const {
    return area == 0 ? members_.between(0, members_.count()) : members_[area - 1];
  }
  PlaceLine line(std::size_t area) const { return line(area, families_); }

  // Each row's influence, with its weight applied.
  Vector influence(std::size_t area, PlaceMeasure measure) const;
  // Each area's measures in turn, once the rows' weights are multiplied and the ranks taken again.
  Vector valuesInDraw(std::span<const double> multipliers) const;

  // The mean ranks in groups of the parents that hold equal weight, or one tied value.
  struct Bin {
    double parent = 0, child = 0;
    std::size_t rows = 0;
  };
  std::vector<Bin> bins(std::size_t area, int count) const;

 private:
  RankedPlaces(const Sample& sample, const Categories& places, const Column& child,
               const Column& parent);
  PlaceLine line(std::size_t area, const RankedFamilies& families) const;
  std::size_t start(std::size_t area) const { return rows(area).data() - rows(0).data(); }
  // Of the parents, the children and any weights.
  RankedFamilies inOrder(const std::array<Numbers, 3>& columns, std::span<const Code> places) const;

  Sample sample_;
  SharedArray<std::string> labels_;
  GroupedRows members_;
  RankedFamilies families_;
};

}  // namespace kinscope
