#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/data/column.h"

namespace kinscope {

inline constexpr std::string_view kSeparators = ",;\t |:~^#$!@&*\\/";

// How to read 01/02/2024.
enum class DateOrder { DayFirst, MonthFirst };

// Values that stand for "no answer", such as -9 or "refused". Numbers have a decimal point.
struct MissingCodes {
  std::vector<std::string> codes;
  std::vector<std::string> columns;  // empty: every column

  bool operator==(const MissingCodes&) const = default;
};

// The user's choices for one file. Whatever is left empty is detected.
struct ReadOptions {
  // Delimited text. A space as the separator stands for any run of spaces.
  std::optional<char> separator;

  // Delimited text and workbooks.
  std::optional<char> decimalMark;
  std::optional<std::size_t> headerRow;  // counted from 1; 0 if no row holds the names
  std::optional<DateOrder> dateOrder;
  std::string sheet;

  // Every format.
  std::string encoding;  // a name that iconv knows; a workbook has no need of it
  std::map<std::string, ColumnType> types;
  std::vector<MissingCodes> missingCodes;
  std::vector<std::string> columns;  // those to load; empty: all

  bool operator==(const ReadOptions&) const = default;
};

}  // namespace kinscope
