#pragma once

#include <QPoint>

#include "core/project/analysis_names.h"
#include "ui/document/document.h"

namespace kinscope::ui {

// Puts a figure of the selected analysis on a sheet, and shows that. If the project has sheets
// already, a menu at `place` asks which.
void addFigureToSheet(Document& document, const AnalysisNames& names, const std::string& figure,
                      const QPoint& place);

}  // namespace kinscope::ui
