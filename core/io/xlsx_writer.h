#pragma once

#include <string>
#include <vector>

#include "core/base/progress.h"
#include "core/data/table.h"

namespace kinscope {

struct Worksheet {
  std::string name;  // changed as far as Excel demands: 31 characters, distinct, none of []:*?/\.
  Table table;
};

// An .xlsx workbook with a bold, frozen row of names on each sheet. Text is always stored as text,
// never as a formula. Throws an Error for a table past Excel's limits.
//
// libxlsxwriter 1.1.4 is not used because it rounds numbers to 16 digits, spells them by the
// system's locale, and passes the data through temporary files.
std::string xlsxBytes(const std::vector<Worksheet>& sheets, Progress& progress);

}  // namespace kinscope
