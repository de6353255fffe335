#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/report/report_table.h"

namespace kinscope {

struct TableFormat {
  std::string ending;  // ".tex"
  std::string name;    // "LaTeX"
  std::string (*bytes)(const ReportTable&);
};

// LaTeX, Word, HTML and Markdown show numbers as the window does. CSV and Excel have full
// precision.
const std::vector<TableFormat>& tableFormats();

// In the format that the file's ending names. Throws an Error.
void writeReportTable(const ReportTable& table, const std::filesystem::path& file);

// With a note that says so, if it is.
ReportTable markedSimulated(ReportTable table, bool simulated);

}  // namespace kinscope
