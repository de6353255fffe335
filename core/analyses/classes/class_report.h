#pragma once

#include "core/classes/class_mobility.h"
#include "core/report/report.h"

// The parts of mobility-table's report.
namespace kinscope {

std::vector<Figure> classFigures(const ClassMobility& result);
void addClassTables(Report& report, const ClassMobility& result);
void addClassRemarks(Report& report, const ClassMobility& result);

// Completes "Standard errors are".
std::string classErrorWords(const ClassProblem& problem);
// Footnotes on empty rows, columns and cells, for the table of layers.
std::vector<std::string> emptinessNotes(const ClassMobility& result);
// Why any log φ is empty.
std::vector<std::string> strengthNotes(const ClassMobility& result);
// How the p-values of these tests were found, unless from G² alone.
std::vector<std::string> testNotes(const ClassMobility& result, const std::vector<FitTest>& tests);

}  // namespace kinscope
