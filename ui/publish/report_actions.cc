#include "ui/publish/report_actions.h"

#include <QFileDialog>
#include <QProgressDialog>
#include <QSettings>

#include "core/base/text.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/modal_work.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"
#include "ui/publish/project_export.h"

namespace kinscope::ui {
namespace {

void runAndExport(const Document& document, Worker& worker, QWidget* window,
                  const std::function<void(const ProjectResults&)>& write) {
  Project project = document.project();
  if (project.title.empty() && !document.file().empty()) {
    project.title = document.displayName().toStdString();
  }
  ProjectResults results;
  const bool written = reportingErrors(window, "The export failed", [&] {
    runModally(window, "Running every analysis", [&](Progress& progress) {
      worker.withRunner(progress,
                        [&](Runner& runner) { results = runProject(project, runner, progress); });
    });
    write(results);
  });
  std::vector<std::string> failed;
  for (const AnalysisResult& result : results.analyses) {
    if (!result.outcome.report)
      failed.push_back(result.entry.title + ": " + result.outcome.message);
  }
  if (written && !failed.empty()) {
    showError(
        window, "Exported, with gaps",
        "The export is written, but these analyses did not run:\n\n" + qs(join(failed, "\n")));
  }
}

}  // namespace

void chooseAndExportReport(const Document& document, Worker& worker, QWidget* window) {
  const QString file = chooseFileToSave(window, "Export a report", document.displayName(),
                                        {"Web page (*.html)", "PDF (*.pdf)", "Word (*.docx)"});
  if (file.isEmpty()) return;
  runAndExport(document, worker, window,
               [&](const ProjectResults& results) { exportReport(results, toPath(file)); });
}

void chooseAndExportFolder(const Document& document, Worker& worker, QWidget* window) {
  const QString folder = QFileDialog::getExistingDirectory(
      window, "Export into a folder; files of the same names are replaced",
      QSettings().value("folder", QDir::currentPath()).toString());
  if (folder.isEmpty()) return;
  runAndExport(document, worker, window, [&](const ProjectResults& results) {
    QProgressDialog wait("Writing figures and tables", "Cancel", 0, 100, window);
    wait.setObjectName("wait");
    wait.setWindowModality(Qt::WindowModal);
    wait.setMinimumDuration(200);
    exportFolder(results, toPath(folder), [&](double done) {
      if (wait.wasCanceled()) throw Cancelled();
      wait.setValue(qRound(100 * done));
    });
  });
}

}  // namespace kinscope::ui
