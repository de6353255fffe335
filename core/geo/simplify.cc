#include "core/geo/simplify.h"

#include <algorithm>
#include <utility>

#include "core/base/missing.h"
#include "core/base/parallel.h"

namespace kinscope {
namespace {

double squaredDistanceToEdge(Position p, Position a, Position b) {
  const double dx = b.x - a.x, dy = b.y - a.y, length = dx * dx + dy * dy;
  const double along =
      length > 0 ? std::clamp(((p.x - a.x) * dx + (p.y - a.y) * dy) / length, 0.0, 1.0) : 0;
  const double x = a.x + along * dx - p.x, y = a.y + along * dy - p.y;
  return x * x + y * y;
}

BorderRing simplifiedRing(const BorderRing& ring, double tolerance) {
  constexpr std::size_t kLongestStretch = 512;  // the method's worst case is quadratic
  const auto at = [&](std::size_t i) { return ring[i == ring.size() ? 0 : i]; };
  BorderRing kept;
  std::vector<std::size_t> ends;
  for (std::size_t from = 0; from < ring.size();) {
    if (ends.empty()) ends.push_back(std::min(from + kLongestStretch, ring.size()));
    std::size_t farthest = from;
    double most = tolerance * tolerance;
    for (std::size_t i = from + 1; i < ends.back(); ++i) {
      const double distance = squaredDistanceToEdge(ring[i], ring[from], at(ends.back()));
      if (distance <= most) continue;
      most = distance;
      farthest = i;
    }
    if (farthest != from) {
      ends.push_back(farthest);
      continue;
    }
    kept.push_back(ring[from]);
    from = ends.back();
    ends.pop_back();
  }
  return kept;
}

void simplifyTerritory(Territory& territory, double tolerance) {
  std::vector<BorderRing> kept;
  for (const BorderRing& ring : territory.rings) {
    BorderRing simpler = simplifiedRing(ring, tolerance);
    if (simpler.size() >= 3) kept.push_back(std::move(simpler));
  }
  if (kept.empty() && !territory.rings.empty()) {
    const BorderRing& ring = *std::ranges::max_element(territory.rings, {}, &BorderRing::size);
    const std::size_t n = ring.size();
    kept = {{ring[0], ring[n / 4], ring[n / 2], ring[3 * n / 4]}};
  }
  territory.rings = std::move(kept);
}

}  // namespace

BorderBox boxOf(const std::vector<Territory>& territories) {
  BorderBox box{{kInfinity, kInfinity}, {-kInfinity, -kInfinity}};
  for (const Territory& territory : territories) {
    for (const BorderRing& ring : territory.rings) {
      for (const Position p : ring) {
        box = {{std::min(box.low.x, p.x), std::min(box.low.y, p.y)},
               {std::max(box.high.x, p.x), std::max(box.high.y, p.y)}};
      }
    }
  }
  return box;
}

void simplify(std::vector<Territory>& territories, std::size_t mostPositions) {
  const BorderBox box = boxOf(territories);
  for (int parts = 4000; parts >= 500; parts /= 2) {
    const double tolerance = std::max(box.width(), box.height()) / parts;
    parallelFor(territories.size(),
                [&](std::size_t t) { simplifyTerritory(territories[t], tolerance); });
    std::size_t left = 0;
    for (const Territory& territory : territories) {
      for (const BorderRing& ring : territory.rings) left += ring.size();
    }
    if (left <= mostPositions) return;
  }
}

}  // namespace kinscope
