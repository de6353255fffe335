#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/worker.h"

// Each runs the whole project with progress, and writes it where the user says.
namespace kinscope::ui {

// It also asks what goes in, and keeps the answer in the project.
void chooseAndExportReport(Document& document, Worker& worker, QWidget* window);
void chooseAndExportFolder(const Document& document, Worker& worker, QWidget* window);

}  // namespace kinscope::ui
