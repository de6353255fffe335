#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace kinscope {

class TreeValue;

// Named values in the order in which they were first set.
class Fields {
 public:
  struct Entry;

  Fields();
  Fields(std::initializer_list<Entry> entries);
  Fields(const Fields&);
  Fields(Fields&&) noexcept;
  Fields& operator=(const Fields&);
  Fields& operator=(Fields&&) noexcept;
  ~Fields();

  // A null value if there is none of that name.
  const TreeValue& operator[](std::string_view name) const;
  // Setting a null value removes the name.
  void set(const std::string& name, TreeValue value);
  const std::vector<Entry>& entries() const { return entries_; }
  bool empty() const;

  // The order plays no part.
  bool operator==(const Fields& other) const;

 private:
  std::vector<Entry> entries_;
};

// An option's value as the user wrote it, right or wrong, so that opening and saving a project
// loses nothing. Only the option's declaration gives it a type: see core/options/option.h.
class TreeValue {
 public:
  using List = std::vector<TreeValue>;

  TreeValue() = default;
  TreeValue(bool flag) : value_(flag) {}
  TreeValue(double number) : value_(number) {}
  TreeValue(int number) : value_(static_cast<double>(number)) {}
  TreeValue(std::string text) : value_(std::move(text)) {}
  TreeValue(const char* text) : value_(std::string(text)) {}
  TreeValue(List list) : value_(std::move(list)) {}
  TreeValue(Fields fields) : value_(std::move(fields)) {}
  template <typename T>
  static TreeValue listOf(const std::vector<T>& items) {
    return List(items.begin(), items.end());
  }

  bool isNull() const { return value_.index() == 0; }
  // Each is null unless the value has that type.
  const bool* flag() const { return std::get_if<bool>(&value_); }
  const double* number() const { return std::get_if<double>(&value_); }
  const std::string* text() const { return std::get_if<std::string>(&value_); }
  const List* list() const { return std::get_if<List>(&value_); }
  const Fields* fields() const { return std::get_if<Fields>(&value_); }

  // The list's items. A lone value is a list of one, and null is an empty list.
  List items() const;
  // For people: "2.5", "yes", "age, educ".
  std::string display() const;

  bool operator==(const TreeValue& other) const;

 private:
  std::variant<std::monostate, bool, double, std::string, List, Fields> value_;
};

struct Fields::Entry {
  std::string name;
  TreeValue value;
};

}  // namespace kinscope
