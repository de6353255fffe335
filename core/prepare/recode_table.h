#pragma once

#include <string>

#include "core/data/table.h"

namespace kinscope {

// As the function recode(), with its pairs in the rows of another table.
struct RecodeOptions {
  enum class Unlisted { Missing, Keep };

  std::string column;
  std::string otherName;  // of the table of pairs, for the report
  std::string from, to;   // its columns of old and new values
  std::string name;       // of the result; empty to replace `column`
  Unlisted unlisted = Unlisted::Missing;

  bool operator==(const RecodeOptions&) const = default;
};

// The result's last note reports the values that the pairs lack. Throws an Error that cites two
// rows if they give one old value two new ones.
Table recodeFromTable(const Table& table, const Table& pairs, const RecodeOptions& options);

}  // namespace kinscope
