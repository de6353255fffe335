#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/tree_value.h"

namespace kinscope {

// Reads one JSON object of a project file. A value of the wrong type is an Error that says where it
// stands, and so, in finish(), is a key that nobody asked for. A key that is absent reads as empty.
class RecordReader {
 public:
  // `place` completes "In ...": "the data set “sons”".
  RecordReader(const TreeValue& record, std::string place);

  bool has(const std::string& key) const { return !fields_[key].isNull(); }
  const TreeValue& value(const std::string& key);
  std::string text(const std::string& key);
  std::string requiredText(const std::string& key);
  std::optional<std::string> optionalText(const std::string& key);
  std::vector<std::string> texts(const std::string& key);
  std::optional<double> number(const std::string& key, double min = -1e300, double max = 1e300);
  std::optional<double> wholeNumber(const std::string& key, double min, double max);
  bool flag(const std::string& key, bool fallback = false);
  TreeValue::List list(const std::string& key);
  Fields fields(const std::string& key);
  // The position in `words` of the key's text; 0 if it is absent.
  std::size_t choice(const std::string& key, const std::vector<std::string>& words);
  // The same as an enumeration or a bool, whose values are in the order of `words`. Nothing if the
  // key is absent.
  template <typename Enum>
  std::optional<Enum> optionalChoice(const std::string& key,
                                     const std::vector<std::string>& words) {
    const auto chosen = static_cast<Enum>(choice(key, words));
    return has(key) ? std::optional(chosen) : std::nullopt;
  }

  void finish() const;
  const std::string& place() const { return place_; }
  [[noreturn]] void reject(const std::string& key, const std::string& expected) const;

 private:
  Fields fields_;
  std::string place_;
  std::vector<std::string> known_;
};

// The word that RecordReader::optionalChoice() reads as `value`.
template <typename Enum>
const std::string& wordFor(Enum value, const std::vector<std::string>& words) {
  return words[static_cast<std::size_t>(value)];
}

// Null for what is empty, so that a project file leaves it out.
TreeValue unlessEmpty(TreeValue value);

}  // namespace kinscope
