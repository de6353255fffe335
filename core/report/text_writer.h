#pragma once

#include <string>

#include "core/report/report.h"

// Plain text for a terminal, with numbers aligned on the decimal point.
namespace kinscope {

std::string plainText(const ReportTable& table);
std::string plainText(const Report& report);

// Breaks `text` at spaces into lines of at most 100 characters. The first starts with `lead` and
// the others are indented as far.
std::string wrapped(std::string_view text, std::string_view lead = {});

}  // namespace kinscope
