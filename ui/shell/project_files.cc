#include "ui/shell/project_files.h"

#include <QApplication>
#include <QFileInfo>
#include <QMessageBox>
#include <QPushButton>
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
  return read(file, [this] { return mayDiscard(); });
}

bool ProjectFiles::reload() {
  return read(qsPath(document_.file()), [this] {
    commitTyping();
    if (!document_.isModified()) return true;
    QMessageBox question(QMessageBox::Question, "Reload",
                         "Reloading drops the unsaved changes in this window.",
                         QMessageBox::Discard | QMessageBox::Cancel, window_);
    question.button(QMessageBox::Discard)->setText("Reload");
    question.setDefaultButton(QMessageBox::Cancel);
    return question.exec() == QMessageBox::Discard;
  });
}

bool ProjectFiles::read(const QString& file, const std::function<bool()>& mayReplace) {
  Project project;
  SavedFile saved;
  const auto load = [&] {
    return reportingErrors(window_, "The project was not opened", [&] {
      saved = SavedFile::asNow(toPath(file));  // first, so that no change goes unnoticed
      project = loadProject(toPath(file), resourceFolder());
    });
  };
  // It is read again, since the changes may just have been saved to this very file.
  if (!load() || !mayReplace() || !load()) return false;
  const bool bundled =
      QFileInfo(file).canonicalFilePath().startsWith(qsPath(resourceFolder()) + "/");
  if (!bundled) rememberRecent(file);
  document_.replace(std::move(project), bundled ? SavedFile() : saved);
  return true;
}

bool ProjectFiles::save() {
  return document_.file().empty() ? saveAs() : saveTo(qsPath(document_.file()));
}

bool ProjectFiles::saveAs() { return chooseAndSave(document_.displayName()); }

bool ProjectFiles::saveCopy() { return chooseAndSave(document_.displayName() + " (copy)"); }

bool ProjectFiles::chooseAndSave(const QString& suggestedName) {
  const QString file =
      chooseFileToSave(window_, "Save the project", suggestedName, {kProjectFilter});
  return !file.isEmpty() && saveTo(file);
}

bool ProjectFiles::saveTo(const QString& file) {
  commitTyping();
  std::error_code absent;
  if (!std::filesystem::equivalent(toPath(file), document_.file(), absent) ||
      !document_.savedFile().hasChanged()) {
    return write(file);
  }
  QMessageBox question(
      QMessageBox::Warning, "The file has changed",
      "“" + document_.displayName() +
          "” has changed on disk since this window read it, perhaps in another window.\n\n"
          "A copy keeps both versions. Reloading drops the changes made here, and overwriting "
          "drops those on disk.",
      QMessageBox::Save | QMessageBox::Discard | QMessageBox::Ignore | QMessageBox::Cancel,
      window_);
  question.setTextFormat(Qt::PlainText);
  question.button(QMessageBox::Save)->setText("Save a copy…");
  question.button(QMessageBox::Discard)->setText("Reload");
  question.button(QMessageBox::Ignore)->setText("Overwrite");
  question.setDefaultButton(QMessageBox::Save);
  const int answer = question.exec();
  if (answer == QMessageBox::Discard) return read(file, [] { return true; });
  if (answer == QMessageBox::Save) return saveCopy();
  return answer == QMessageBox::Ignore && write(file);
}

bool ProjectFiles::write(const QString& file) {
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
