#include "ui/shell/project_files.h"

#include <QApplication>
#include <QFileInfo>
#include <QMessageBox>
#include <QSettings>

#include "core/project/project_file.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"

namespace kinscope::ui {
namespace {

const QString kProjectFilter = "Kinscope project (*.kinscope)";

void rememberRecent(const QString& file) {
  QStringList files = ProjectFiles::recent();
  files.prepend(QFileInfo(file).absoluteFilePath());
  files.removeDuplicates();
  QSettings().setValue("recent", files.mid(0, 8));
}

// A field announces its text when it loses the focus, and a shortcut does not take the focus.
void commitTyping() {
  if (QWidget* focused = QApplication::focusWidget()) {
    focused->clearFocus();
    focused->setFocus();
  }
}

}  // namespace

bool ProjectFiles::startNew() {
  if (!mayDiscard()) return false;
  document_.replace({});
  return true;
}

bool ProjectFiles::chooseAndOpen() {
  const QString file =
      chooseFileToOpen(window_, "Open a project", {kProjectFilter, "All files (*)"});
  return !file.isEmpty() && open(file);
}

bool ProjectFiles::open(const QString& file) {
  Project project;
  const auto read = [&] {
    return reportingErrors(window_, "The project was not opened",
                           [&] { project = loadProject(toPath(file), resourceFolder()); });
  };
  // It is read again, since the changes may just have been saved to this very file.
  if (!read() || !mayDiscard() || !read()) return false;
  const bool bundled =
      QFileInfo(file).canonicalFilePath().startsWith(qsPath(resourceFolder()) + "/");
  if (!bundled) rememberRecent(file);
  document_.replace(std::move(project), bundled ? "" : std::filesystem::absolute(toPath(file)));
  return true;
}

bool ProjectFiles::save() {
  return document_.file().empty() ? saveAs() : saveTo(qsPath(document_.file()));
}

bool ProjectFiles::saveAs() {
  const QString file =
      chooseFileToSave(window_, "Save the project", document_.displayName(), {kProjectFilter});
  return !file.isEmpty() && saveTo(file);
}

bool ProjectFiles::saveTo(const QString& file) {
  commitTyping();
  if (!reportingErrors(window_, "The project was not saved",
                       [&] { document_.save(toPath(file)); })) {
    return false;
  }
  rememberRecent(file);
  return true;
}

bool ProjectFiles::mayDiscard() {
  commitTyping();
  if (!document_.isModified()) return true;
  QMessageBox question(QMessageBox::Question, "Unsaved changes",
                       "Save the changes to “" + document_.displayName() + "”?",
                       QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, window_);
  question.setTextFormat(Qt::PlainText);
  question.setDefaultButton(QMessageBox::Save);
  const int answer = question.exec();
  return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

QStringList ProjectFiles::recent() {
  QStringList files = QSettings().value("recent").toStringList();
  files.removeIf([](const QString& file) { return !QFileInfo::exists(file); });
  return files;
}

}  // namespace kinscope::ui
