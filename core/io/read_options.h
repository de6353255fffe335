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

// What quotes mean in delimited text.
enum class Quoting {
  Doubled,    // they enclose cells, and "" inside is a quote
  Backslash,  // the same, and a backslash escapes a quote, a separator or itself
  Loose,      // one that stands alone, or is not closed in its line, is a letter
};

// Values that stand for "no answer", such as -9 or "refused". Numbers have a decimal point, or the
// file's decimal mark.
struct MissingCodes {
  std::vector<std::string> codes;
  std::vector<std::string> columns;  // empty: every column

  bool operator==(const MissingCodes&) const = default;
};

// Where a variable stands in each line of a fixed-width file.
struct FixedField {
  std::string name;
  std::size_t start = 1;  // counted from 1, with both ends included
  std::size_t end = 1;
  std::size_t decimals = 0;  // implied: with 2, the digits 1234 are 12.34

  bool operator==(const FixedField&) const = default;
};

// The user's choices for one file. Whatever is left empty is detected.
struct ReadOptions {
  // Delimited text. A space as the separator stands for any run of spaces.
  std::optional<char> separator;
  std::optional<Quoting> quoting;
  std::optional<bool> padShortRows;  // or else a row with too few cells is an error
  std::optional<bool> rowNames;      // whether a header that is one name short lacks the first

  // Delimited text and workbooks.
  std::optional<char> decimalMark;
  std::optional<std::size_t> headerRow;   // counted from 1; 0 if no row holds the names
  std::optional<std::size_t> dataRow;     // the first row of data, counted in the same way
  std::optional<std::size_t> footerRows;  // rows to leave out at the end, besides empty ones
  std::optional<DateOrder> dateOrder;
  std::optional<bool> noneIsZero;  // the word None among numbers
  std::string sheet;               // or a data set of a SAS transport file or an R file

  // Every format.
  std::string encoding;  // a name that iconv knows; a workbook has no need of it
  std::map<std::string, ColumnType> types;
  std::vector<MissingCodes> missingCodes;
  std::vector<std::string> columns;  // those to load; empty: all
  std::string member;                // a file within a zip archive

  // Fixed width, which also has the decimal mark, the first row of data and the order of dates.
  std::vector<FixedField> layout;
  std::string layoutFile;  // a codebook or a dictionary, from the data file's folder
  std::string recordType;  // the kind of record that makes a row

  bool operator==(const ReadOptions&) const = default;
};

}  // namespace kinscope
