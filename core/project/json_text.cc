#include "core/project/json_text.h"

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/text_position.h"

namespace kinscope {
namespace {

using Json = nlohmann::ordered_json;

TreeValue toTree(const Json& json) {
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_number()) return json.get<double>();
  if (json.is_string()) return json.get<std::string>();
  if (json.is_array()) {
    TreeValue::List list;
    for (const Json& item : json) list.push_back(toTree(item));
    return list;
  }
  if (!json.is_object()) return {};
  Fields fields;
  for (const auto& item : json.items()) fields.set(item.key(), toTree(item.value()));
  return fields;
}

std::string jsonString(const std::string& text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string indentedJson(const TreeValue& value, std::size_t indent) {
  if (value.flag() != nullptr) return *value.flag() ? "true" : "false";
  if (value.text() != nullptr) return jsonString(*value.text());
  if (value.number() != nullptr && std::isfinite(*value.number())) {
    return exactText(*value.number());
  }
  std::vector<std::string> parts;
  if (value.list() != nullptr) {
    for (const TreeValue& item : *value.list()) parts.push_back(indentedJson(item, indent + 2));
  } else if (value.fields() != nullptr) {
    for (const auto& entry : value.fields()->entries()) {
      parts.push_back(jsonString(entry.name) + ": " + indentedJson(entry.value, indent + 2));
    }
  } else {
    return "null";
  }
  const char* brackets = value.list() != nullptr ? "[]" : "{}";
  std::string inside = join(parts, ", ");
  if (indent + inside.size() > 80 || inside.find('\n') != std::string::npos) {
    const std::string newLine = "\n" + std::string(indent, ' ');
    inside = newLine + "  " + join(parts, "," + newLine + "  ") + newLine;
  }
  return brackets[0] + inside + brackets[1];
}

}  // namespace

TreeValue parseJson(std::string_view text) {
  constexpr int kDeepest = 32;
  constexpr std::size_t kMostKeys = 10000;
  std::vector<std::set<std::string>> openObjects;
  const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (depth > kDeepest) throw Error("It is nested more than {} levels deep.", kDeepest);
    if (event == Json::parse_event_t::object_start) openObjects.emplace_back();
    if (event == Json::parse_event_t::object_end) openObjects.pop_back();
    if (event != Json::parse_event_t::key) return true;
    if (!openObjects.back().insert(parsed.get<std::string>()).second) {
      throw Error("The key {} appears twice in one place.", inQuotes(parsed.get<std::string>()));
    }
    if (openObjects.back().size() > kMostKeys) {
      throw Error("It has more than {} keys in one place.", withCommas(kMostKeys));
    }
    return true;
  };
  try {
    return toTree(Json::parse(text, watch));
  } catch (const Json::parse_error& error) {
    throw Error("It is not valid JSON: look at {}.", lineAndColumn(text, error.byte));
  } catch (const Json::out_of_range&) {
    throw Error("It holds a number that is too large.");
  }
}

std::string jsonText(const TreeValue& value) { return indentedJson(value, 0) + "\n"; }

}  // namespace kinscope
