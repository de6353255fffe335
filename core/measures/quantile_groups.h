#pragma once

#include <array>

#include "core/mobility/ranks.h"

namespace kinscope {

// The quantile group of each row. Tied rows that span several are shared out between them.
class QuantileGroups {
 public:
  static constexpr int kMost = 10;

  struct Place {
    int first = 0, last = 0;  // the groups that hold any of it
    std::array<double, kMost> shares{};
    // For the cut below each group: the share of all weight under it, less this row's share there.
    // The row's weight moves so much of the others from above the cut to below it.
    std::array<double, kMost + 1> pushes{};
  };

  QuantileGroups(const Ranking& ranking, std::size_t rows, int count);

  const Place& operator[](Row row) const { return places_[placeOfRow_[row]]; }

  // Equal for rows with the same place, and below count().
  std::size_t codeOf(Row row) const { return placeOfRow_[row]; }
  std::size_t count() const { return places_.size(); }

 private:
  std::vector<Place> places_;  // one within each group, then one for each tied value on a cut
  std::vector<Row> placeOfRow_;
};

}  // namespace kinscope
