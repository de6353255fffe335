#include "core/project/record_reader.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {

RecordReader::RecordReader(const TreeValue& record, std::string place) : place_(std::move(place)) {
  if (record.fields() != nullptr) {
    fields_ = *record.fields();
  } else if (!record.isNull()) {
    throw Error("In {}, an object in braces is expected.", place_);
  }
}

const TreeValue& RecordReader::value(const std::string& key) {
  known_.push_back(key);
  return fields_[key];
}

std::optional<std::string> RecordReader::optionalText(const std::string& key) {
  const TreeValue& found = value(key);
  if (found.isNull()) return std::nullopt;
  if (found.text() == nullptr) reject(key, "text in quotes");
  return *found.text();
}

std::string RecordReader::text(const std::string& key) { return optionalText(key).value_or(""); }

std::string RecordReader::requiredText(const std::string& key) {
  std::string found = text(key);
  if (found.empty()) throw Error("In {}, {} is missing.", place_, inQuotes(key));
  return found;
}

std::vector<std::string> RecordReader::texts(const std::string& key) {
  std::vector<std::string> found;
  for (const TreeValue& item : value(key).items()) {
    if (item.text() == nullptr) reject(key, "a list of texts");
    found.push_back(*item.text());
  }
  return found;
}

std::optional<double> RecordReader::number(const std::string& key, double min, double max) {
  const TreeValue& found = value(key);
  if (found.isNull()) return std::nullopt;
  if (found.number() == nullptr) reject(key, "a number");
  if (*found.number() < min || *found.number() > max) {
    reject(key, fmt::format("from {} to {}", min, max));
  }
  return *found.number();
}

std::optional<double> RecordReader::wholeNumber(const std::string& key, double min, double max) {
  const std::optional<double> found = number(key, min, max);
  if (found && *found != std::floor(*found)) reject(key, "a whole number");
  return found;
}

bool RecordReader::flag(const std::string& key, bool fallback) {
  const TreeValue& found = value(key);
  if (found.isNull()) return fallback;
  if (found.flag() == nullptr) reject(key, "true or false");
  return *found.flag();
}

TreeValue::List RecordReader::list(const std::string& key) {
  const TreeValue& found = value(key);
  if (!found.isNull() && found.list() == nullptr) reject(key, "a list in brackets");
  return found.items();
}

Fields RecordReader::fields(const std::string& key) {
  const TreeValue& found = value(key);
  if (found.isNull()) return {};
  if (found.fields() == nullptr) reject(key, "an object in braces");
  return *found.fields();
}

std::size_t RecordReader::choice(const std::string& key, const std::vector<std::string>& words) {
  const auto word =
      std::find(words.begin(), words.end(), optionalText(key).value_or(words.front()));
  if (word == words.end()) reject(key, listed(words, "or"));
  return word - words.begin();
}

void RecordReader::finish() const {
  for (const auto& entry : fields_.entries()) {
    if (std::find(known_.begin(), known_.end(), entry.name) != known_.end()) continue;
    throw Error("In {}, the key {} is unknown.{}", place_, inQuotes(entry.name),
                didYouMean(entry.name, known_));
  }
}

void RecordReader::reject(const std::string& key, const std::string& expected) const {
  throw Error("In {}, {} must be {}.", place_, inQuotes(key), expected);
}

TreeValue unlessEmpty(TreeValue value) {
  const bool empty = value == "" || value == TreeValue::List() || value == Fields();
  return empty ? TreeValue() : std::move(value);
}

}  // namespace kinscope
