#include "core/geo/place_matching.h"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/id_references.h"
#include "core/io/encoding.h"

namespace kinscope {
namespace {

// "Québec " as "québec", and "01001" or "1001.0" as "1001".
std::string looseSpelling(const std::string& text) {
  std::string loose = foldedText(normalizedText(text));
  const std::size_t digits = std::min(loose.find_first_not_of("0123456789"), loose.size());
  if (digits == 0 || (digits < loose.size() && loose.substr(digits) != ".0")) return loose;
  return std::string(withoutLeadingZeros(std::string_view(loose).substr(0, digits)));
}

class PlaceIndex {
 public:
  explicit PlaceIndex(const std::vector<std::vector<std::string>>& spellings) {
    const auto add = [](Places& to, const std::string& text, std::size_t place) {
      std::optional<std::size_t>& known = to.try_emplace(text, place).first->second;
      if (known != place) known.reset();
    };
    for (std::size_t place = 0; place < spellings.size(); ++place) {
      for (const std::string& text : spellings[place]) {
        add(exact_, text, place);
        add(loose_, looseSpelling(text), place);
      }
    }
  }

  PlaceMatch match(const std::vector<Territory>& territories, const std::string& property) const {
    PlaceMatch found{property};
    for (const Territory& territory : territories) {
      const auto value = territory.properties.find(property);
      found.placeOf.push_back(value == territory.properties.end() ? std::nullopt
                                                                  : find(value->second));
    }
    return found;
  }

 private:
  // A spelling that several places share gives none.
  using Places = std::unordered_map<std::string, std::optional<std::size_t>>;

  std::optional<std::size_t> find(const std::string& text) const {
    if (const auto known = exact_.find(text); known != exact_.end()) return known->second;
    const auto known = loose_.find(looseSpelling(text));
    return known == loose_.end() ? std::nullopt : known->second;
  }

  Places exact_, loose_;
};

// "“name” (such as “Chad”)"
std::string propertyWithExample(const std::vector<Territory>& territories,
                                const std::string& property) {
  const auto holder = std::ranges::find_if(
      territories, [&](const Territory& one) { return one.properties.contains(property); });
  return fmt::format("{} (such as {})", inQuotes(property),
                     inQuotes(holder->properties.at(property)));
}

}  // namespace

std::size_t PlaceMatch::matchedPlaces() const {
  std::set<std::optional<std::size_t>> places(placeOf.begin(), placeOf.end());
  places.erase(std::nullopt);
  return places.size();
}

std::vector<std::string> propertyNames(const std::vector<Territory>& territories) {
  std::set<std::string> names;
  for (const Territory& territory : territories) {
    for (const auto& entry : territory.properties) names.insert(entry.first);
  }
  return {names.begin(), names.end()};
}

PlaceMatch matchPlaces(const std::vector<Territory>& territories,
                       const std::vector<std::vector<std::string>>& spellings,
                       const std::string& property) {
  constexpr std::size_t kMostTried = 500, kMostListed = 8;
  std::vector<std::string> tried = propertyNames(territories);
  if (tried.empty()) throw Error("Its features have no properties to match the places on.");
  if (!property.empty()) {
    if (std::ranges::count(tried, property) == 0) {
      throw Error("Its features have no property {}.{}", inQuotes(property),
                  didYouMean(property, tried));
    }
    tried = {property};
  }
  tried.resize(std::min(tried.size(), kMostTried));
  const PlaceIndex index(spellings);
  PlaceMatch best;
  std::size_t most = 0;
  for (const std::string& name : tried) {
    PlaceMatch match = index.match(territories, name);
    const std::size_t count = match.matchedPlaces();
    if (count <= most) continue;
    most = count;
    best = std::move(match);
  }
  if (most > 0) return best;
  for (std::size_t i = 0; i < std::min(tried.size(), kMostListed); ++i) {
    tried[i] = propertyWithExample(territories, tried[i]);
  }
  throw Error("No place matches its {} {}. Give the places by such codes or names.",
              tried.size() == 1 ? "property" : "properties", listed(tried, "or", kMostListed));
}

}  // namespace kinscope
