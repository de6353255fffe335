#include "core/data/basis.h"

#include <algorithm>

namespace kinscope {

Basis Basis::fitting(double parameters, double observations) const {
  Basis model = *this;
  model.degrees = std::min(degrees, observations - parameters);
  return model;
}

Basis weakest(const Basis& one, const Basis& other) {
  const Basis& tied = one.partition ? one : other;
  return {std::max(one.kind, other.kind),
          std::min(one.people, other.people),
          std::min(one.degrees, other.degrees),
          std::max(one.dominance, other.dominance),
          tied.partition,
          tied.part};
}

std::vector<Basis> partsOfTotal(std::vector<Basis> parts) {
  const std::size_t count = parts.size();
  return partsOfGrid(std::move(parts), count);
}

std::vector<Basis> partsOfGrid(std::vector<Basis> cells, std::size_t columns) {
  const auto partition = std::make_shared<const Partition>(Partition{cells, columns});
  for (std::size_t i = 0; i < cells.size(); ++i) {
    cells[i].partition = partition;
    cells[i].part = i;
  }
  return cells;
}

}  // namespace kinscope
