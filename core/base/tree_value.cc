#include "core/base/tree_value.h"

#include <algorithm>

#include "core/base/text.h"

namespace kinscope {

Fields::Fields() = default;
Fields::Fields(const Fields&) = default;
Fields::Fields(Fields&&) noexcept = default;
Fields& Fields::operator=(const Fields&) = default;
Fields& Fields::operator=(Fields&&) noexcept = default;
Fields::~Fields() = default;

Fields::Fields(std::initializer_list<Entry> entries) {
  for (const Entry& entry : entries) set(entry.name, entry.value);
}

const TreeValue& Fields::operator[](std::string_view name) const {
  static const TreeValue kNull;
  for (const Entry& entry : entries_) {
    if (entry.name == name) return entry.value;
  }
  return kNull;
}

void Fields::set(const std::string& name, TreeValue value) {
  const auto entry = std::find_if(entries_.begin(), entries_.end(),
                                  [&](const Entry& other) { return other.name == name; });
  if (entry == entries_.end()) {
    if (!value.isNull()) entries_.push_back({name, std::move(value)});
  } else if (value.isNull()) {
    entries_.erase(entry);
  } else {
    entry->value = std::move(value);
  }
}

bool Fields::empty() const { return entries_.empty(); }

bool Fields::operator==(const Fields& other) const {
  return entries_.size() == other.entries_.size() &&
         std::all_of(entries_.begin(), entries_.end(),
                     [&](const Entry& entry) { return other[entry.name] == entry.value; });
}

TreeValue::List TreeValue::items() const {
  if (const List* all = list()) return *all;
  return isNull() ? List() : List(1, *this);
}

std::string TreeValue::display() const {
  if (flag() != nullptr) return *flag() ? "yes" : "no";
  if (number() != nullptr) return exactText(*number());
  if (text() != nullptr) return *text();
  std::vector<std::string> parts;
  if (fields() != nullptr) {
    for (const auto& entry : fields()->entries()) {
      parts.push_back(entry.name + " = " + entry.value.display());
    }
    return "(" + join(parts, "; ") + ")";
  }
  for (const TreeValue& item : items()) parts.push_back(item.display());
  return join(parts, ", ");
}

bool TreeValue::operator==(const TreeValue& other) const { return value_ == other.value_; }

}  // namespace kinscope
