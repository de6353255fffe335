#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "core/base/missing.h"
#include "core/base/shared_array.h"

namespace kinscope {

using Row = std::uint32_t;
using Numbers = SharedArray<double>;

// Text, stored once per distinct value. Row i holds labels[codes[i]], or kMissingCode.
struct Categories {
  SharedArray<Code> codes;
  SharedArray<std::string> labels;

  std::size_t count() const { return labels.size(); }
};

enum class ColumnType { Numeric, Text, Date };

// What a file says about a column, beyond its values.
struct ColumnLabels {
  std::string variable;
  std::map<double, std::string> values;
};

// One variable. Its values never change, and copies share them. Numbers are finite or missing; a
// date is a number of days since 1970-01-01. Ids that a double would alter, such as 000123, are
// text.
class Column {
 public:
  static Column numeric(std::string name, Numbers values, ColumnLabels labels = {});
  static Column date(std::string name, Numbers days, ColumnLabels labels = {});
  // The labels of `values` must be distinct. They may be in any order.
  static Column text(std::string name, Categories values, ColumnLabels labels = {});
  // An empty string is missing.
  static Column text(std::string name, const std::vector<std::string>& values);

  const std::string& name() const { return name_; }
  const ColumnLabels& labels() const { return labels_; }
  // The variable's label, or its name if it has none: what tables and axes show.
  const std::string& title() const { return labels_.variable.empty() ? name_ : labels_.variable; }
  ColumnType type() const { return type_; }
  bool isText() const { return type_ == ColumnType::Text; }
  std::size_t size() const { return isText() ? text_.codes.size() : numbers_.size(); }

  // Throws an Error that cites the first row that is no number, if this is text.
  const Numbers& numbers() const;
  // The stored codes of a text column; empty for any other.
  const Categories& texts() const { return text_; }

  bool missingAt(std::size_t row) const {
    return isText() ? text_.codes[row] == kMissingCode : isMissing(numbers_[row]);
  }
  // Why values are missing, such as "Refusal (77)", by row. Empty if no reason is known for any.
  const Categories& reasons() const { return reasons_; }
  // The value as a file would hold it, with a date as 2001-12-31; empty if it is missing.
  std::string textAt(std::size_t row) const;

  Column renamed(std::string name) const;
  Column withLabels(ColumnLabels labels) const;
  Column withReasons(Categories reasons) const;
  // The given rows, in the given order. kNoRow gives a missing value.
  Column select(std::span<const Row> rows) const;

  static constexpr Row kNoRow = ~Row{0};

 private:
  Column(std::string name, ColumnType type, ColumnLabels labels);

  std::string name_;
  ColumnType type_;
  ColumnLabels labels_;
  Numbers numbers_;
  Categories text_;
  Categories reasons_;
};

// The values of those rows, as Column::select() gives them. Empty values, such as the weights of
// unweighted rows, stay empty.
Numbers numbersAt(const Numbers& values, std::span<const Row> rows);

// A number of days since 1970-01-01 as "2001-12-31", with the time of day if there is one.
std::string dateText(double days);

}  // namespace kinscope
