#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/worker.h"

// Each asks where, runs the whole project with progress, and writes.
namespace kinscope::ui {

void chooseAndExportReport(const Document& document, Worker& worker, QWidget* window);
void chooseAndExportFolder(const Document& document, Worker& worker, QWidget* window);

}  // namespace kinscope::ui
