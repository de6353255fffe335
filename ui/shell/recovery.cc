#include "ui/shell/recovery.h"

#include <QLocale>
#include <QMessageBox>
#include <QPushButton>

#include "ui/common/file_dialogs.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {

bool offerRecovery(Autosave& autosave, QWidget* window) {
  for (const Autosave::Orphan& orphan : Autosave::orphans()) {
    const QString work = orphan.original.path.empty()
                             ? "a project that was never saved"
                             : "unsaved changes to “" + qsPath(orphan.original.path.stem()) + "”";
    QMessageBox question(QMessageBox::Question, "Recover unsaved work",
                         "Kinscope stopped with " + work + ". It kept a copy at " +
                             QLocale::c().toString(orphan.written, "HH:mm 'on' d MMMM yyyy") + ".",
                         QMessageBox::Yes | QMessageBox::Discard | QMessageBox::Cancel, window);
    question.setTextFormat(Qt::PlainText);
    question.button(QMessageBox::Yes)->setText("Recover");
    question.button(QMessageBox::Discard)->setText("Discard");
    question.button(QMessageBox::Cancel)->setText("Ask next time");
    question.setDefaultButton(QMessageBox::Yes);
    const int answer = question.exec();
    if (answer == QMessageBox::Discard) orphan.discard();
    if (answer == QMessageBox::Yes &&
        reportingErrors(window, "The work was not recovered", [&] { autosave.recover(orphan); })) {
      return true;
    }
  }
  return false;
}

}  // namespace kinscope::ui
