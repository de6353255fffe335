#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "core/geo/geojson.h"
#include "core/geo/place_matching.h"
#include "core/geo/projection.h"
#include "core/geo/simplify.h"
#include "core/stats/random.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

namespace kinscope {

using namespace testing;

namespace {

constexpr double kDegree = std::numbers::pi / 180;

std::vector<Territory> parsedBorders(std::string_view text, const BorderLimits& limits = {}) {
  Progress progress;
  return parseGeoJson(text, progress, limits);
}

std::string collectionOf(std::string_view geometry, int copies = 1) {
  std::string text = R"({"type": "FeatureCollection", "features": [)";
  for (int i = 0; i < copies; ++i) {
    text += fmt::format(R"({}{{"properties": {{}}, "geometry": {}}})", i > 0 ? "," : "", geometry);
  }
  return text + "]}";
}

std::string polygonOf(const std::string& coordinates, int copies = 1) {
  return collectionOf(R"({"type": "Polygon", "coordinates": )" + coordinates + "}", copies);
}

Territory boxAt(double west, double east, double south, double north) {
  return {.rings = {{{west, south}, {east, south}, {east, north}, {west, north}}}};
}

// Of all its rings, so it must have no hole.
double areaOf(const Territory& territory) {
  double total = 0;
  for (const BorderRing& ring : territory.rings) {
    double twice = 0;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Position a = ring[i], b = ring[(i + 1) % ring.size()];
      twice += a.x * b.y - b.x * a.y;
    }
    total += std::abs(twice) / 2;
  }
  return total;
}

double areaOnGlobe(double width, double south, double north) {
  return width * kDegree * (std::sin(north * kDegree) - std::sin(south * kDegree));
}

}  // namespace

class BordersTest : public QObject {
  Q_OBJECT

 private slots:
  void readsPartsHolesAndPropertiesInAnyOrder() {
    const auto read = parsedBorders("\xEF\xBB\xBF" +
                                    contentsOf(sourceFile("tests/fuzz/seeds/geojson/collection")));
    QCOMPARE(read.size(), 2U);
    QCOMPARE(read[0].rings.size(), 2U);
    QVERIFY((read[0].rings[1] == BorderRing{{175, 52}, {178, 52}, {178, 55.5}}));
    QCOMPARE(read[0].properties.at("id"), "1");
    QCOMPARE(read[0].properties.at("code"), "001");
    QCOMPARE(read[1].properties.at("name"), "Pôle");
    const auto lone = parsedBorders(contentsOf(sourceFile("tests/fuzz/seeds/geojson/feature")));
    QCOMPARE(lone.at(0).properties.at("code"), "1");
    QCOMPARE(lone[0].rings.at(0).size(), 3U);
  }

  void saysWhatIsWrong() {
    const std::string nine = polygonOf("[[[0,0],[1,0],[1,1]]]", 9);
    const std::vector<std::pair<std::string, std::string>> faults = {
        {" ", "empty"},
        {nine.substr(0, 70), "cut short"},
        {"{\n  features: []}", "line 2"},
        {"[1, 2]", "no list of “features”"},
        {R"({"type": "Topology", "arcs": []})", "TopoJSON"},
        {std::string("\0\0\x27\x0A", 4), "shapefile"},
        {std::string(100000, '['), "nested"},
        {R"({"features": [3]})", "Feature 1 has no “geometry”"},
        {collectionOf(R"({"type": "Point", "coordinates": [0, 0]})"), "no polygons"},
        {collectionOf(R"({"type": "Blob"})"), "no known “type”"},
        {polygonOf("[[0, 0]]"), "not nested"},
        {polygonOf("[[[null, 0]]]"), "not two numbers"},
        {polygonOf("[[[1e300, 0]]]"), "too large"}};
    for (const auto& fault : faults) CHECK_ERROR(parsedBorders(fault.first), fault.second);
    CHECK_ERROR(parsedBorders(nine, {.positions = 20}), "more than 20 points");
    CHECK_ERROR(parsedBorders(nine, {.features = 8}), "more than 8 features");
    const ScratchFolder folder;
    Progress progress;
    CHECK_ERROR(readGeoJson(folder.write("a", nine), progress, {.bytes = 50}), "larger than");
    CHECK_ERROR(readGeoJson(folder.path("none"), progress), "No such file");
  }

  void bothProjectionsKeepAreas() {
    Random random(1);
    for (int trial = 0; trial < 100; ++trial) {
      const double west = random.uniform(-180, 180), width = random.uniform(1, 90);
      const double south = random.uniform(-88, 50), north = south + random.uniform(1, 38);
      const double east = west + width > 180 ? west + width - 360 : west + width;
      for (const Projection projection : {Projection::EqualEarth, Projection::Azimuthal}) {
        std::vector territories = {boxAt(west, east, south, north)};
        project(territories, projection);
        CHECK_NEAR(areaOf(territories[0]) / areaOnGlobe(width, south, north), 1, 0.005);
      }
    }
  }

  void aRingMayCrossTheAntimeridianOrEncloseAPole() {
    const Territory cap{.rings = {{{10, -70}, {130, -70}, {-110, -70}}}};
    const Territory cutCap{
        .rings = {{{-180, -70}, {-60, -70}, {60, -70}, {180, -70}, {180, -90}, {-180, -90}}}};
    std::vector world = {boxAt(170, -170, 60, 70), cap, cutCap, boxAt(200, 210, 0, 10)};
    QVERIFY(project(world, Projection::Automatic) == Projection::EqualEarth);
    QCOMPARE(world[0].rings.size(), 2U);
    CHECK_NEAR(areaOf(world[1]) / areaOnGlobe(360, -90, -70), 1, 0.005);
    CHECK_NEAR(areaOf(world[2]) / areaOnGlobe(360, -90, -70), 1, 0.005);
    QVERIFY(boxOf({world[3]}).high.x < 0);

    std::vector islands = {boxAt(177, 180, -18, -16), boxAt(-180, -178, -18, -16)};
    QVERIFY(project(islands, Projection::Automatic) == Projection::Azimuthal);
    CHECK_NEAR(boxOf(islands).width(), 5 * kDegree * std::cos(16 * kDegree), 0.001);
    QVERIFY(boxOf({islands[0]}).low.x < boxOf({islands[1]}).low.x);
  }

  void projectedCoordinatesStayAsTheyAre() {
    std::vector metres = {boxAt(4e5, 5e5, 6e6, 7e6)};
    QVERIFY(project(metres, Projection::Automatic) == Projection::None);
    QVERIFY(metres[0].rings == boxAt(4e5, 5e5, 6e6, 7e6).rings);
    CHECK_ERROR(project(metres, Projection::EqualEarth), "not longitudes");
  }

  void simplifyingKeepsShapesAndEveryTerritory() {
    Territory disc{.rings = {{}, boxAt(0, 1e-6, 0, 1e-6).rings[0]}};
    for (int i = 0; i < 20000; ++i) {
      disc.rings[0].push_back({std::cos(i * 0.018 * kDegree), std::sin(i * 0.018 * kDegree)});
    }
    std::vector territories = {disc, boxAt(0, 1e-6, 0, 1e-6)};
    simplify(territories);
    QCOMPARE(territories[0].rings.size(), 1U);
    QVERIFY(territories[0].rings[0].size() < 200);
    CHECK_NEAR(areaOf(territories[0]), std::numbers::pi, 0.004);
    CHECK_NEAR(areaOf(territories[1]), 1e-12, 1e-15);
  }

  void thePropertyIsGuessed() {
    const std::vector<Territory> territories = {
        {.properties = {{"fips", "01001"}, {"name", "QUÉBEC"}}},
        {.properties = {{"fips", "01003"}, {"name", "Ayr"}}},
        {.properties = {{"fips", "01003"}}},
        {.properties = {{"fips", "09"}, {"name", "ayr"}}}};
    using Found = std::vector<std::optional<std::size_t>>;
    const PlaceMatch codes = matchPlaces(territories, {{"1003"}, {"1001", "Québec"}}, "");
    QCOMPARE(codes.property, "fips");
    QVERIFY((codes.placeOf == Found{1, 0, 0, std::nullopt}));
    const PlaceMatch names = matchPlaces(territories, {{"ayr"}, {"Québec"}, {"Ayr"}}, "");
    QVERIFY((names.placeOf == Found{1, 2, std::nullopt, 0}));
    CHECK_ERROR(matchPlaces(territories, {{"1003"}}, "fip"), "Did you mean “fips”");
    CHECK_ERROR(matchPlaces(territories, {{"Oslo"}}, ""), "“fips” (such as “01001”)");
  }
};

KINSCOPE_SUITE(BordersTest)

}  // namespace kinscope

#include "borders_test.moc"
