#include "core/geo/geojson.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/encoding.h"
#include "core/io/mapped_file.h"
#include "core/io/text_position.h"

namespace kinscope {
namespace {

using GeoValue = nlohmann::json;
using GeoEvent = GeoValue::parse_event_t;

constexpr const char* kSimplifyAdvice = "Simplify it first, with mapshaper or QGIS.";
constexpr const char* kConvertAdvice = "Convert it to GeoJSON, with mapshaper or QGIS.";

// Null if `object` is none, or has no such member.
const GeoValue& memberOf(const GeoValue& object, const char* name) {
  static const GeoValue kNone;
  const auto found = object.find(name);
  return found == object.end() ? kNone : *found;
}

void refuseOtherFormats(std::string_view bytes) {
  using namespace std::string_view_literals;
  for (const auto& [start, format] : {std::pair("\0\0\x27\x0A"sv, "a shapefile"),
                                      {"PK\x03\x04"sv, "a zip archive"},
                                      {"SQLite format"sv, "a GeoPackage"},
                                      {"<"sv, "XML, such as KML"}}) {
    if (bytes.starts_with(start)) throw Error("It is {}. {}", format, kConvertAdvice);
  }
  if (bytes.starts_with("\x1F\x8B")) throw Error("It is compressed. Unpack it first.");
}

// Takes each feature out of the document as soon as it is parsed, so that only one is ever held.
class FeatureReader {
 public:
  FeatureReader(const BorderLimits& limits, Progress& progress)
      : limits_(limits), progress_(progress) {}

  // Says whether the parser is to keep the value.
  bool notice(int depth, GeoEvent event, const GeoValue& parsed) {
    constexpr int kDeepest = 32;
    constexpr std::size_t kValuesPerPosition = 8;
    if (depth > kDeepest) throw Error("It is nested more than {} levels deep.", kDeepest);
    if (++held_ % 65536 == 0) progress_.check();
    if (held_ > kValuesPerPosition * limits_.positions) refuseSize();
    if (depth == 1 && event == GeoEvent::key) {
      inFeatures_ = parsed == "features";
      if (parsed == "arcs") throw Error("It is TopoJSON. {}", kConvertAdvice);
    }
    const bool ends =
        event == GeoEvent::object_end || event == GeoEvent::array_end || event == GeoEvent::value;
    if (depth != 2 || !inFeatures_ || !ends) return true;
    addFeature(parsed);
    held_ = 0;
    return false;
  }

  // `document` is what the parser kept.
  std::vector<Territory> finish(const GeoValue& document) {
    if (memberOf(document, "type") == "Feature") {
      addFeature(document);
    } else if (!memberOf(document, "features").is_array()) {
      throw Error("It has no list of “features”, so it is not a GeoJSON feature collection.");
    }
    if (territories_.empty()) throw Error("It has no polygons. Points and lines make no map.");
    return std::move(territories_);
  }

 private:
  [[noreturn]] void refuse(const char* fault) const {
    throw Error("Feature {} {}.", withCommas(features_), fault);
  }
  [[noreturn]] void refuseSize() const {
    throw Error("It has more than {} points. {}", withCommas(limits_.positions), kSimplifyAdvice);
  }
  const GeoValue& asList(const GeoValue& value) const {
    if (!value.is_array()) refuse("has coordinates that are not nested as its type requires");
    return value;
  }

  void addFeature(const GeoValue& feature) {
    if (++features_ > limits_.features) {
      throw Error("It has more than {} features. Keep only those of the study.",
                  withCommas(limits_.features));
    }
    progress_.check();
    if (!feature.contains("geometry")) refuse("has no “geometry”");
    Territory territory;
    addGeometry(memberOf(feature, "geometry"), territory);
    if (territory.rings.empty()) return;
    const auto addProperty = [&](const std::string& name, const GeoValue& value) {
      const std::string text = value.is_string()           ? value.get<std::string>()
                               : value.is_number_integer() ? value.dump()
                               : value.is_number()         ? exactText(value.get<double>())
                                                           : "";
      if (!trimmed(text).empty()) territory.properties.emplace(name, normalizedText(text));
    };
    if (const GeoValue& properties = memberOf(feature, "properties"); properties.is_object()) {
      for (const auto& item : properties.items()) addProperty(item.key(), item.value());
    }
    addProperty("id", memberOf(feature, "id"));
    territories_.push_back(std::move(territory));
  }

  void addGeometry(const GeoValue& geometry, Territory& territory) {
    if (geometry.is_null()) return;
    const GeoValue &type = memberOf(geometry, "type"),
                   &coordinates = memberOf(geometry, "coordinates");
    if (type == "Polygon") {
      addPolygon(coordinates, territory);
    } else if (type == "MultiPolygon") {
      for (const GeoValue& polygon : asList(coordinates)) addPolygon(polygon, territory);
    } else if (type == "GeometryCollection") {
      for (const GeoValue& part : asList(memberOf(geometry, "geometries")))
        addGeometry(part, territory);
    } else if (type != "Point" && type != "MultiPoint" && type != "LineString" &&
               type != "MultiLineString") {
      refuse("has a geometry of no known “type”");
    }
  }

  void addPolygon(const GeoValue& polygon, Territory& territory) {
    for (const GeoValue& positions : asList(polygon)) {
      positions_ += asList(positions).size();
      if (positions_ > limits_.positions) refuseSize();
      BorderRing ring;
      ring.reserve(positions.size());
      for (const GeoValue& position : positions) ring.push_back(positionOf(asList(position)));
      if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
      if (ring.size() >= 3) territory.rings.push_back(std::move(ring));
    }
  }

  Position positionOf(const GeoValue& pair) const {
    constexpr double kFarthest = 1e12;
    if (pair.size() < 2 || !pair[0].is_number() || !pair[1].is_number()) {
      refuse("has a position that is not two numbers");
    }
    const Position position{pair[0].get<double>(), pair[1].get<double>()};
    if (std::max(std::abs(position.x), std::abs(position.y)) > kFarthest) {
      refuse("has a coordinate that is too large for any map");
    }
    return position;
  }

  const BorderLimits& limits_;
  Progress& progress_;
  bool inFeatures_ = false;
  std::size_t features_ = 0, positions_ = 0;
  std::size_t held_ = 0;  // what the parser has met since the last feature
  std::vector<Territory> territories_;
};

}  // namespace

std::vector<Territory> parseGeoJson(std::string_view bytes, Progress& progress,
                                    const BorderLimits& limits) {
  refuseOtherFormats(bytes);
  const DecodedText decoded(bytes, "");
  const std::string_view text = decoded.text();
  if (trimmed(text).empty()) throw Error("It is empty.");
  FeatureReader reader(limits, progress);
  try {
    return reader.finish(GeoValue::parse(text, [&](int depth, GeoEvent event, GeoValue& parsed) {
      return reader.notice(depth, event, parsed);
    }));
  } catch (const GeoValue::parse_error& error) {
    if (error.byte > text.size()) throw Error("It ends too early. Was it cut short?");
    throw Error("It is not valid JSON: look at {}.", lineAndColumn(text, error.byte));
  } catch (const GeoValue::out_of_range&) {
    throw Error("It holds a number that is too large.");
  }
}

std::vector<Territory> readGeoJson(const std::filesystem::path& file, Progress& progress,
                                   const BorderLimits& limits) {
  std::error_code failure;
  const std::uintmax_t size = std::filesystem::file_size(file, failure);
  if (failure) throw Error("{}.", failure.message());
  if (size > limits.bytes) {
    throw Error("It is larger than {:g} MB. {}", static_cast<double>(limits.bytes) / 1e6,
                kSimplifyAdvice);
  }
  progress.begin("Reading the borders", 1);
  return parseGeoJson(MappedFile(file).bytes(), progress, limits);
}

}  // namespace kinscope
