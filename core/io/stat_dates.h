#pragma once

#include <optional>
#include <string_view>

#include "core/io/reading.h"

namespace kinscope {

// In Stata, SPSS and SAS a date is a bare number, and only its display format tells what it counts.
struct DateScale {
  double unitsPerDay = 1;
  double epoch = 0;  // in days since 1970
  // Stata also counts weeks, months, quarters and half-years since 1960.
  int periodsPerYear = 0;
  std::string_view period;

  // In days since 1970. A period gives its first day.
  double daysOf(double number) const;
};

std::optional<DateScale> dateScaleOf(std::string_view display, FileFormat format);

}  // namespace kinscope
