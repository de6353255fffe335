#include "core/geo/geojson.h"
#include "core/geo/place_matching.h"
#include "core/geo/projection.h"
#include "core/geo/simplify.h"
#include "tests/fuzz/fuzzer.h"

// Whatever is read can be projected and simplified, and then has only finite positions.
void kinscope::fuzzing::tryInput(std::string_view input) {
  Progress progress;
  const std::vector<Territory> read = parseGeoJson(input, progress);
  for (const std::string& name : propertyNames(read)) require(isUtf8(name));
  for (const Projection projection :
       {Projection::Automatic, Projection::EqualEarth, Projection::Azimuthal}) {
    std::vector<Territory> territories = read;
    project(territories, projection);
    simplify(territories);
    for (const Territory& territory : territories) {
      for (const BorderRing& ring : territory.rings) {
        require(ring.size() >= 3);
        for (const Position p : ring) require(std::isfinite(p.x) && std::isfinite(p.y));
      }
    }
  }
  require(matchPlaces(read, {{"1", "North"}, {"2"}}, "").placeOf.size() == read.size());
}
