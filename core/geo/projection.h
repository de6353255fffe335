#pragma once

#include <vector>

#include "core/geo/borders.h"

// From the globe to a plane, with areas kept in proportion.
namespace kinscope {

enum class Projection {
  Automatic,   // none for coordinates that are no degrees; azimuthal for up to half of the globe
  EqualEarth,  // Šavrič, Patterson and Jenny (2019), about the meridian of Greenwich
  Azimuthal,   // Lambert's, about the middle of the territories
  None
};

// Moves the territories to a plane, where the globe has the radius 1, and says which projection it
// used. An edge takes the short way round, so a ring may cross the antimeridian or enclose a pole.
// Throws an Error if a projection is asked of coordinates that are no degrees.
Projection project(std::vector<Territory>& territories, Projection projection);

}  // namespace kinscope
