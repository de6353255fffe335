#pragma once

#include <string_view>

#include "core/base/missing.h"

namespace kinscope::gedcom {

// What a date such as 24 MAY 1819, ABT 1700 or BET 1650 AND 1654 tells.
struct Date {
  double year = kMissing;  // also if it is only a bound, or a range of more than ten years
  double day = kMissing;   // since 1970-01-01, if it names a single day
  bool approximate = false;
};

Date parseDate(std::string_view text);

}  // namespace kinscope::gedcom
