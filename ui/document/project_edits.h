#pragma once

#include <QWidget>
#include <functional>
#include <optional>

#include "core/project/column_index.h"
#include "ui/document/worker.h"

// For the edits that reach other items of the project: renames and removals.
namespace kinscope::ui {

// `project` after `edit`, which may have to wait for data to be read. If it fails, the error is
// shown under `heading` and there is nothing; so too if the user cancels.
std::optional<Project> editedWithData(
    Project project, Worker& worker, QWidget* window, const QString& heading,
    const std::function<void(Project&, const SourceColumns&)>& edit);

// Each says what depends on the thing and asks whether to go on, unless nothing does. `what`
// stands within a sentence: "the column “age”".
bool mayRemove(const Project& project, const ProjectItem& item, const Worker& worker,
               QWidget* window);
// The columns are those of dependentsOfColumns().
bool mayRemoveColumns(const Project& project, const DataStage& stage, const std::string& name,
                      const std::string& what, Worker& worker, QWidget* window);

}  // namespace kinscope::ui
