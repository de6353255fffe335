#pragma once

#include <string>

#include "core/data/table.h"

namespace kinscope {

struct AppendOptions {
  std::string otherName;  // of the appended table, for the report
  std::string marker;     // a new column: 0 in the first table's rows, 1 in the other's; optional

  bool operator==(const AppendOptions&) const = default;
};

// The rows of `table` and then those of `other`, matched by column name. A column that one of them
// lacks is missing in its rows. The result's last note reports what happened.
Table appendTables(const Table& table, const Table& other, const AppendOptions& options);

// The cells of `top` and then those of `bottom`; as text, if their types differ.
Column stacked(const Column& top, const Column& bottom);

}  // namespace kinscope
