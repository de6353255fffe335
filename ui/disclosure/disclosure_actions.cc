#include "ui/disclosure/disclosure_actions.h"

#include "core/base/atomic_file.h"
#include "core/project/checker_file.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/modal_work.h"
#include "ui/common/qt_text.h"
#include "ui/disclosure/rules_dialog.h"

namespace kinscope::ui {
namespace {

void saveCheckerFile(const Document& document, Worker& worker, QWidget* window) {
  const QString stem = qsPath(std::filesystem::path(kCheckerFileName).stem());
  const QString file = chooseFileToSave(window, "Save the checker’s file", stem, {"Text (*.txt)"});
  if (file.isEmpty()) return;
  const Project& project = document.project();  // no edit can come while the dialog is up
  reportingErrors(window, "The checker’s file was not saved", [&] {
    runModally(window, "Running every analysis", [&](Progress& progress) {
      worker.withRunner(progress, [&](Runner& runner) {
        writeAtomically(toPath(file), checkerText(runProject(project, runner, progress)));
      });
    });
  });
}

}  // namespace

void editDisclosureRules(Document& document, QWidget* window) {
  RulesDialog dialog(document.project().disclosure, window);
  if (dialog.exec() != QDialog::Accepted) return;
  document.change("Change the disclosure rules",
                  [&](Project& project) { project.disclosure = dialog.rules(); });
}

void addDisclosureActions(QMenu& menu, Document& document, Worker& worker, QWidget* window) {
  menu.addAction("&Disclosure control…", window,
                 [&document, window] { editDisclosureRules(document, window); });
  QAction* check =
      menu.addAction("Save the c&hecker’s file…", window,
                     [&document, &worker, window] { saveCheckerFile(document, worker, window); });
  check->setEnabled(false);
  QObject::connect(&document, &Document::changed, check, [&document, check] {
    check->setEnabled(document.project().disclosure.has_value());
  });
}

}  // namespace kinscope::ui
