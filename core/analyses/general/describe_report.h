#pragma once

#include <vector>

#include "core/describe/description.h"
#include "core/report/report.h"

// The parts of the report of describe.
namespace kinscope {

// Columns that are cut to some rows, and those rows' weights.
struct Described {
  std::string label;
  std::vector<Column> columns;
  Weighing weighing;
  Sampling people;  // enough of it to count them
};

// describe_tables.cc
// `means` are those of the numeric columns. Their errors are shown only if `showsErrors`.
void addVariables(Report& report, const Described& data, const Estimates& means, bool showsErrors,
                  Progress& progress);
std::vector<Described> groupsOfRows(const Described& data, const Column& by);
void addGroups(Report& report, const Described& data, const Column& by);
ReportTable frequencyTable(const Described& data);
// A pair of columns for each part, which all have the same variables.
ReportTable sideBySideTable(const std::vector<Described>& parts, Report& report);

// describe_models.cc
// Columns for journal tables, from the report's tables "variables" and "frequencies". `errors` are
// those of the means.
void addDescribedModels(Report& report, const std::vector<Column>& variables,
                        const std::string& errors);

// describe_figures.cc
Figure histogramsFigure(const Described& numeric);
void addCorrelations(Report& report, const Described& numeric, Progress& progress);

}  // namespace kinscope
