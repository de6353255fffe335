#pragma once

#include <vector>

#include "core/geo/borders.h"

namespace kinscope {

// The corners of the smallest upright box that holds every ring.
struct BorderBox {
  Position low, high;

  double width() const { return high.x - low.x; }
  double height() const { return high.y - low.y; }
};
BorderBox boxOf(const std::vector<Territory>& territories);

// Drops the positions of plane rings that move a border by under a 4,000th of the map's size
// (Douglas and Peucker), or by more if over `mostPositions` would remain. Specks go too, but every
// territory keeps a ring.
void simplify(std::vector<Territory>& territories, std::size_t mostPositions = 200'000);

}  // namespace kinscope
