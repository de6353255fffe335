#pragma once

#include <QWidget>

#include "core/report/report_table.h"

namespace kinscope::ui {

// As formatted HTML for a word processor, and as full-precision text for a spreadsheet.
void copyTable(ReportTable table, bool simulated);
// Asks for a file and a format.
void exportTable(QWidget* parent, ReportTable table, bool simulated, const QString& suggestedName);

}  // namespace kinscope::ui
