#pragma once

#include <map>
#include <string>
#include <vector>

namespace kinscope {

// A longitude and a latitude in degrees, or a point of a plane.
struct Position {
  double x = 0, y = 0;

  bool operator==(const Position&) const = default;
};

// Its last position is joined to its first, and does not repeat it.
using BorderRing = std::vector<Position>;

// One feature of a borders file.
struct Territory {
  std::map<std::string, std::string> properties;  // those that are a text or a number
  std::vector<BorderRing> rings;                  // its parts and their holes
};

}  // namespace kinscope
