#include "core/geo/projection.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/base/error.h"
#include "core/base/parallel.h"

namespace kinscope {
namespace {

constexpr double kRadians = std::numbers::pi / 180;
constexpr double kLongestEdge = 2;  // in degrees; a longer one would not bend with the projection

bool areDegrees(const std::vector<Territory>& territories) {
  return std::ranges::all_of(territories, [](const Territory& territory) {
    return std::ranges::all_of(territory.rings, [](const BorderRing& ring) {
      return std::ranges::all_of(
          ring, [](Position p) { return std::abs(p.x) <= 360.5 && std::abs(p.y) <= 90.5; });
    });
  });
}

// The same ring with longitudes that run on past ±180 instead of jumping. One that goes round the
// globe is closed over the nearer pole.
BorderRing unwrapped(BorderRing ring) {
  const auto near = [](double longitude, double other) {
    return longitude - 360 * std::nearbyint((longitude - other) / 360);
  };
  double latitudes = ring[0].y;
  for (std::size_t i = 1; i < ring.size(); ++i) {
    ring[i].x = near(ring[i].x, ring[i - 1].x);
    latitudes += ring[i].y;
  }
  const Position first = ring[0];
  const double last = near(first.x, ring.back().x), pole = std::copysign(90, latitudes);
  if (last != first.x) ring.insert(ring.end(), {{last, first.y}, {last, pole}, {first.x, pole}});
  return ring;
}

// The middle of the unwrapped rings, and how far they reach.
struct GlobeExtent {
  Position middle;
  double width = 0, height = 0;
};

GlobeExtent globeExtentOf(const std::vector<Territory>& territories) {
  constexpr int kCircle = 360;
  std::array<bool, kCircle> covered{};
  double south = 90, north = -90, west = 720, east = -720;
  for (const Territory& territory : territories) {
    for (const BorderRing& ring : territory.rings) {
      const auto [left, right] = std::ranges::minmax(ring, {}, &Position::x);
      const auto [low, high] = std::ranges::minmax(ring, {}, &Position::y);
      south = std::min(south, low.y);
      north = std::max(north, high.y);
      west = std::min(west, left.x);
      east = std::max(east, right.x);
      const auto first = static_cast<int>(std::floor(left.x));
      for (int degree = first; degree <= right.x && degree < first + kCircle; ++degree) {
        covered[(degree % kCircle + kCircle) % kCircle] = true;
      }
    }
  }
  if (east - west > 180) {  // they lie between the ends of the widest stretch that none covers
    int gap = 0, run = 0;
    west = -180;
    for (int degree = 0; degree < 2 * kCircle; ++degree) {
      run = covered[degree % kCircle] ? 0 : run + 1;
      if (run <= gap) continue;
      gap = run;
      west = degree + 1;
    }
    east = west + kCircle - gap;
  }
  return {{(west + east) / 2, (south + north) / 2}, east - west, north - south};
}

// The part of a ring on one side of a meridian: to its west if `side` is 1, its east if -1.
BorderRing cutAt(const BorderRing& ring, double meridian, double side) {
  BorderRing kept;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Position a = ring[i], b = ring[(i + 1) % ring.size()];
    const double from = side * (a.x - meridian), to = side * (b.x - meridian);
    if (from <= 0) kept.push_back(a);
    if (from * to < 0) kept.push_back({meridian, a.y + (b.y - a.y) * from / (from - to)});
  }
  return kept;
}

// The pieces of unwrapped rings, each moved to between -180 and 180.
std::vector<BorderRing> cutAtAntimeridian(std::vector<BorderRing> rings) {
  constexpr double kRounding = 1e-6;
  std::vector<BorderRing> pieces;
  for (BorderRing& ring : rings) {
    const auto [left, right] = std::ranges::minmax(ring, {}, &Position::x);
    const double start = 360 * std::floor((left.x + 180 + kRounding) / 360);
    for (Position& p : ring) p.x -= start;
    // A ring that winds round the globe again and again is no border, and is drawn for two turns.
    for (int turn = 0; turn < 2 && right.x - start - 360 * turn > kRounding - 180; ++turn) {
      BorderRing piece = cutAt(cutAt(ring, 180, 1), -180, -1);
      if (piece.size() >= 3) pieces.push_back(std::move(piece));
      for (Position& p : ring) p.x -= 360;
    }
  }
  return pieces;
}

Position equalEarth(Position degrees) {
  constexpr double kA1 = 1.340264, kA2 = -0.081106, kA3 = 0.000893, kA4 = 0.003796;
  constexpr double kM = std::numbers::sqrt3 / 2;
  const double t = std::asin(kM * std::sin(degrees.y * kRadians)), t2 = t * t, t6 = t2 * t2 * t2;
  const double rise = kA1 + 3 * kA2 * t2 + t6 * (7 * kA3 + 9 * kA4 * t2);
  return {degrees.x * kRadians * std::cos(t) / (kM * rise),
          t * (kA1 + kA2 * t2 + t6 * (kA3 + kA4 * t2))};
}

Position azimuthal(Position degrees, Position middle) {
  const double turn = (degrees.x - middle.x) * kRadians;
  const double sine = std::sin(degrees.y * kRadians), cosine = std::cos(degrees.y * kRadians);
  const double sine0 = std::sin(middle.y * kRadians), cosine0 = std::cos(middle.y * kRadians);
  const double scale =
      std::sqrt(2 / std::max(1e-12, 1 + sine0 * sine + cosine0 * cosine * std::cos(turn)));
  return {scale * cosine * std::sin(turn),
          scale * (cosine0 * sine - sine0 * cosine * std::cos(turn))};
}

template <typename Move>
BorderRing movedRing(const BorderRing& ring, Move move) {
  constexpr double kMostAdded = 4000;  // so that a long zigzag cannot fill the memory
  const double mostSteps = 1 + std::floor(kMostAdded / static_cast<double>(ring.size()));
  BorderRing moved;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Position a = ring[i], b = ring[(i + 1) % ring.size()];
    const double length = std::max(std::abs(b.x - a.x), std::abs(b.y - a.y));
    const auto steps = static_cast<int>(std::min(std::ceil(length / kLongestEdge), mostSteps));
    for (int step = 0; step < std::max(steps, 1); ++step) {
      const double along = step == 0 ? 0 : static_cast<double>(step) / steps;
      moved.push_back(move(Position{a.x + along * (b.x - a.x), a.y + along * (b.y - a.y)}));
    }
  }
  return moved;
}

}  // namespace

Projection project(std::vector<Territory>& territories, Projection projection) {
  if (projection == Projection::None) return projection;
  if (!areDegrees(territories)) {
    if (projection == Projection::Automatic) return Projection::None;
    throw Error(
        "Its coordinates are not longitudes and latitudes, so they cannot be projected. Choose "
        "the automatic projection.");
  }
  for (Territory& territory : territories) {
    for (BorderRing& ring : territory.rings) ring = unwrapped(std::move(ring));
  }
  const GlobeExtent extent = globeExtentOf(territories);
  if (projection == Projection::Automatic) {
    const bool wide = extent.width > 200 || (extent.width > 140 && extent.height > 90);
    projection = wide ? Projection::EqualEarth : Projection::Azimuthal;
  }
  const bool world = projection == Projection::EqualEarth;
  parallelFor(territories.size(), [&](std::size_t t) {
    std::vector<BorderRing>& rings = territories[t].rings;
    if (world) rings = cutAtAntimeridian(std::move(rings));
    for (BorderRing& ring : rings) {
      ring = movedRing(
          ring, [&](Position p) { return world ? equalEarth(p) : azimuthal(p, extent.middle); });
    }
  });
  return projection;
}

}  // namespace kinscope
