#include "core/io/dta_writer.h"

#include <readstat.h>
#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/encoding.h"
#include "core/io/number_text.h"

namespace kinscope {
namespace {

constexpr double kLargestStataLong = 2'147'483'620;
constexpr double kStataDayOf1970 = 3653;
constexpr std::size_t kLongestFixedString = 2045;

bool isStataLong(double value) {
  return value == std::floor(value) && std::abs(value) <= kLargestStataLong;
}

bool isNameLetter(std::string_view letter) {
  utf8proc_int32_t point = 0;
  utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(letter.data()),
                   static_cast<utf8proc_ssize_t>(letter.size()), &point);
  const utf8proc_category_t category = utf8proc_category(point);
  return isDigit(letter[0]) ||
         (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO);
}

std::string stataName(std::string_view wanted, const std::vector<std::string>& taken) {
  const std::vector<std::string> reserved = split(
      "_all _b byte _coef _cons double float if in int long _n _N _pi _pred _rc _se _skip strL "
      "using with",
      ' ');
  std::string name;
  while (!wanted.empty()) {
    const std::string_view letter = firstCharacters(wanted, 1);
    name += isNameLetter(letter) ? letter : "_";
    wanted.remove_prefix(letter.size());
  }
  const bool stringType = name.starts_with("str") && name.size() > 3 && isDigit(name[3]);
  if (name.empty() || isDigit(name[0]) || stringType ||
      std::find(reserved.begin(), reserved.end(), name) != reserved.end()) {
    name.insert(0, "v_");
  }
  name = firstCharacters(name, 32);
  const bool free = std::find(taken.begin(), taken.end(), name) == taken.end();
  return free ? name : unusedName(std::string(firstCharacters(name, 26)), taken);
}

void requireWritten(readstat_error_t status) {
  if (status != READSTAT_OK) {
    throw Error("The Stata file cannot be written ({}). Export as CSV.",
                readstat_error_message(status));
  }
}

// One column on its way into the file.
class StataVariable {
 public:
  StataVariable(readstat_writer_t* writer, const Column& column, const std::string& name)
      : writer_(writer), column_(column) {
    column.isText() ? addText(name) : addNumbers(name);
    const std::string label(firstCharacters(column.title() == name ? "" : column.title(), 80));
    if (!label.empty()) readstat_variable_set_label(variable_, label.c_str());
  }

  readstat_error_t insert(std::size_t row) const {
    if (!longStrings_.empty()) {
      return readstat_insert_string_ref(writer_, variable_,
                                        longStrings_[column_.texts().codes[row] + 1]);
    }
    if (column_.missingAt(row)) return readstat_insert_missing_value(writer_, variable_);
    if (column_.isText())
      return readstat_insert_string_value(writer_, variable_, column_.textAt(row).c_str());
    double value = column_.numbers()[row];
    if (column_.type() == ColumnType::Date)
      value = whole_ ? value + kStataDayOf1970 : std::round((value + kStataDayOf1970) * 86'400'000);
    return whole_
               ? readstat_insert_int32_value(writer_, variable_, static_cast<std::int32_t>(value))
               : readstat_insert_double_value(writer_, variable_, value);
  }

 private:
  void addText(const std::string& name) {
    std::size_t width = 1;
    for (const std::string& label : column_.texts().labels) width = std::max(width, label.size());
    if (width <= kLongestFixedString) {
      variable_ = readstat_add_variable(writer_, name.c_str(), READSTAT_TYPE_STRING, width);
      return;
    }
    variable_ = readstat_add_variable(writer_, name.c_str(), READSTAT_TYPE_STRING_REF, 0);
    longStrings_.resize(column_.texts().count() + 1);
    for (std::size_t row = 0; row < column_.size(); ++row) {
      readstat_string_ref_t*& stored = longStrings_[column_.texts().codes[row] + 1];
      if (stored == nullptr) stored = readstat_add_string_ref(writer_, column_.textAt(row).c_str());
    }
  }

  void addNumbers(const std::string& name) {
    const bool date = column_.type() == ColumnType::Date;
    whole_ = std::all_of(column_.numbers().begin(), column_.numbers().end(), [&](double value) {
      return isMissing(value) || isStataLong(date ? value + kStataDayOf1970 : value);
    });
    variable_ = readstat_add_variable(writer_, name.c_str(),
                                      whole_ ? READSTAT_TYPE_INT32 : READSTAT_TYPE_DOUBLE, 0);
    if (date) readstat_variable_set_format(variable_, whole_ ? "%td" : "%tc");
    readstat_label_set_t* labels = nullptr;
    for (const auto& [value, label] : column_.labels().values) {
      if (!isStataLong(value)) continue;
      if (labels == nullptr)
        labels = readstat_add_label_set(writer_, READSTAT_TYPE_INT32, name.c_str());
      readstat_label_int32_value(labels, static_cast<std::int32_t>(value), label.c_str());
    }
    if (labels != nullptr) readstat_variable_set_label_set(variable_, labels);
  }

  readstat_writer_t* writer_;
  const Column& column_;
  readstat_variable_t* variable_ = nullptr;
  bool whole_ = false;
  std::vector<readstat_string_ref_t*> longStrings_;  // the empty one, then one for each code
};

}  // namespace

std::string dtaBytes(const Table& table, Progress& progress) {
  const std::unique_ptr<readstat_writer_t, decltype(&readstat_writer_free)> writer(
      readstat_writer_init(), readstat_writer_free);
  readstat_writer_set_file_format_version(writer.get(), 118);
  readstat_set_data_writer(
      writer.get(), [](const void* data, std::size_t size, void* bytes) -> ssize_t {
        try {
          static_cast<std::string*>(bytes)->append(static_cast<const char*>(data), size);
          return static_cast<ssize_t>(size);
        } catch (const std::bad_alloc&) {
          return -1;
        }
      });
  std::vector<std::string> names;
  std::vector<StataVariable> variables;
  for (const Column& column : table.columns()) {
    names.push_back(stataName(column.name(), names));
    variables.emplace_back(writer.get(), column, names.back());
  }
  std::string bytes;
  requireWritten(readstat_begin_writing_dta(writer.get(), &bytes, static_cast<long>(table.rows())));
  progress.begin("Writing", table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    requireWritten(readstat_begin_row(writer.get()));
    for (const StataVariable& variable : variables) requireWritten(variable.insert(row));
    requireWritten(readstat_end_row(writer.get()));
    progress.advance();
  }
  requireWritten(readstat_end_writing(writer.get()));
  return bytes;
}

}  // namespace kinscope
