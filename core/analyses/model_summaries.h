#pragma once

#include <string_view>

#include "core/report/report.h"

// For analyses that lay out their own models for journal tables.
namespace kinscope {

// The role of the first, second, ... regressor of interest.
Cell treatmentRole(std::size_t index = 0);

// Whether a coefficient, such as "age#city=yes", belongs to a term, such as "age#city".
bool isOfTerm(std::string_view coefficient, std::string_view term);

// A table's cell, resting on all that its column and its table do, so that disclosure control
// treats a copy as it does the cell. If they declare nothing, it is withheld.
Cell cellAt(const ReportTable& table, std::size_t row, std::string_view column);

// From a row that has the columns "estimate", "se" and, if it is there, "p".
ModelSummary::Coefficient coefficientAt(const ReportTable& table, std::size_t row,
                                        const Cell& term);

}  // namespace kinscope
