#pragma once

#include <QWidget>

#include "core/report/report_table.h"

namespace kinscope::ui {

// As formatted HTML for a word processor, and as full-precision text for a spreadsheet.
void copyTable(const ReportTable& table);
// Asks for a file and a format.
void exportTable(QWidget* parent, const ReportTable& table, const QString& suggestedName,
                 const std::string& firstEnding = ".tex");

}  // namespace kinscope::ui
