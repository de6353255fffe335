#include "ui/publish/report_actions.h"

#include <QMessageBox>
#include <QProgressDialog>

#include "core/base/text.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/modal_work.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"
#include "ui/publish/project_export.h"
#include "ui/publish/report_dialog.h"

namespace kinscope::ui {
namespace {

// `write` returns false if the user thinks better of it.
void runAndExport(const Document& document, Worker& worker, QWidget* window,
                  const std::function<bool(ProjectResults&)>& write) {
  Project project = document.project();
  if (project.title.empty() && !document.file().empty()) {
    project.title = document.displayName().toStdString();
  }
  ProjectResults results;
  bool written = false;
  reportingErrors(window, "The export failed", [&] {
    runModally(window, "Running every analysis", [&](Progress& progress) {
      worker.withRunner(progress,
                        [&](Runner& runner) { results = runProject(project, runner, progress); });
    });
    written = write(results);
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

void chooseAndExportReport(Document& document, Worker& worker, QWidget* window) {
  runAndExport(document, worker, window, [&](ProjectResults& results) {
    results.report = document.project().report.value_or(ReportSettings::brief());
    if (ReportDialog(results, window).exec() != QDialog::Accepted) return false;
    document.change("Choose what the report holds", [&](Project& project) {
      project.report = results.report;
      for (const AnalysisResult& result : results.analyses) {
        project.findAnalysis(result.entry.id)->reported = result.entry.reported;
      }
    });
    const QString file = chooseFileToSave(window, "Export a report", document.displayName(),
                                          {"PDF (*.pdf)", "Word (*.docx)", "Web page (*.html)"});
    if (!file.isEmpty()) exportReport(results, toPath(file));
    return !file.isEmpty();
  });
}

void chooseAndExportFolder(const Document& document, Worker& worker, QWidget* window) {
  const QString folder =
      chooseFolderToOpen(window, "Export into a folder; files of the same names are replaced");
  if (folder.isEmpty()) return;
  runAndExport(document, worker, window, [&](const ProjectResults& results) {
    QProgressDialog wait("Writing figures and tables", "Cancel", 0, 100, window);
    wait.setObjectName("wait");
    wait.setWindowModality(Qt::WindowModal);
    wait.setMinimumDuration(200);
    exportFolder(results, toPath(folder), FileNames::ByName, [&](double done) {
      if (wait.wasCanceled()) throw Cancelled();
      wait.setValue(static_cast<int>(100 * done));  // the dialog closes at 100
    });
    QString done = "The report, and every figure and table, are in " + folder + ".";
    if (document.project().disclosure) {
      done += "\n\nThe file marked NOT-FOR-RELEASE is for the checker, and stays on this computer.";
    }
    QMessageBox box(QMessageBox::Information, "Exported", done, QMessageBox::Ok, window);
    box.setTextFormat(Qt::PlainText);
    box.exec();
    return true;
  });
}

}  // namespace kinscope::ui
