#pragma once

#include <filesystem>

#include "core/project/project_results.h"

// A run project as files. Failures are Errors. Figures are drawn by widgets, so call these on the
// GUI thread.
namespace kinscope::ui {

// In the format that the file's ending names: .html, .pdf or .docx.
void exportReport(const ProjectResults& results, const std::filesystem::path& file);

enum class FileNames { ById, ByName };  // of the analysis

// The report, each figure and each table in every format; docs/publishing.md lists the names.
// `afterFile` is called with the share that is done, and may throw Cancelled.
void exportFolder(const ProjectResults& results, const std::filesystem::path& folder,
                  FileNames names = FileNames::ById,
                  const std::function<void(double)>& afterFile = {});

}  // namespace kinscope::ui
