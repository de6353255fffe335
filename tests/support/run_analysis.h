#pragma once

#include <map>
#include <string>
#include <string_view>

#include "core/report/report.h"

namespace kinscope::testing {

// Runs an analysis as a project would, on tables in memory. `options` is JSON. Throws its Error.
Report runAnalysis(std::string_view kind, std::string_view options,
                   const std::map<std::string, Table>& data = {});

// A table of a simulator. `options` is JSON.
Table simulated(std::string_view kind, std::string_view options = "{}", std::size_t table = 0);

// A data file in resources/examples.
Table exampleData(std::string_view file);

// The number in `column` of the first row that has each of `where`'s values.
double cellOf(const ReportTable& table, const Fields& where, std::string_view column);

// The warnings or the notes as one text.
std::string warningsOf(const Report& report);
std::string notesOf(const Report& report);

}  // namespace kinscope::testing
