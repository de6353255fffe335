#include "ui/common/file_dialogs.h"

#include <QFileDialog>
#include <QHeaderView>
#include <QMessageBox>
#include <QRegularExpression>
#include <QSettings>
#include <QTreeView>

#include "core/base/progress.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

QStringList askForFiles(QFileDialog& dialog, const QStringList& filters,
                        const QString& suggested = {}) {
  QSettings settings;
  dialog.setDirectory(settings.value("folder", QDir::currentPath()).toString());
  constexpr int kLongestFilter = 100;
  dialog.setOption(QFileDialog::HideNameFilterDetails, filters.value(0).size() > kLongestFilter);
  dialog.setNameFilters(filters);
  if (!suggested.isEmpty()) dialog.selectFile(suggested);
  // Qt's own dialog, where the desktop has none, cuts off sizes and dates.
  if (const auto* files = dialog.findChild<QTreeView*>()) {
    files->header()->setStretchLastSection(false);
    files->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    files->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    files->header()->hideSection(2);  // the type
  }
  if (dialog.exec() != QDialog::Accepted) return {};
  settings.setValue("folder", QFileInfo(dialog.selectedFiles().value(0)).absolutePath());
  return dialog.selectedFiles();
}

QString endingOf(const QString& filter) {
  return QRegularExpression(R"(\*(\.\w+))").match(filter).captured(1);
}

}  // namespace

QStringList chooseFilesToOpen(QWidget* parent, const QString& title, const QStringList& filters) {
  QFileDialog dialog(parent, title);
  dialog.setFileMode(QFileDialog::ExistingFiles);
  return askForFiles(dialog, filters);
}

QString chooseFileToOpen(QWidget* parent, const QString& title, const QStringList& filters) {
  QFileDialog dialog(parent, title);
  dialog.setFileMode(QFileDialog::ExistingFile);
  return askForFiles(dialog, filters).value(0);
}

QString chooseFolderToOpen(QWidget* parent, const QString& title) {
  QFileDialog dialog(parent, title);
  dialog.setFileMode(QFileDialog::Directory);
  return askForFiles(dialog, {}).value(0);
}

QString chooseFileToSave(QWidget* parent, const QString& title, const QString& suggestedStem,
                         const QStringList& filters) {
  QFileDialog dialog(parent, title);
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  const QString stem = QString(suggestedStem).remove(QRegularExpression(R"([\\/:*?"<>|])"));
  QString file = askForFiles(dialog, filters, stem + endingOf(filters.front())).value(0);
  const auto fits = [&](const QString& filter) {
    return file.endsWith(endingOf(filter), Qt::CaseInsensitive);
  };
  if (file.isEmpty() || std::any_of(filters.begin(), filters.end(), fits)) return file;
  file += endingOf(dialog.selectedNameFilter());
  if (!QFileInfo::exists(file)) return file;
  QMessageBox question(QMessageBox::Question, title, file + " exists. Replace it?",
                       QMessageBox::Yes | QMessageBox::No, parent);
  question.setTextFormat(Qt::PlainText);
  return question.exec() == QMessageBox::Yes ? file : QString();
}

bool reportingErrors(QWidget* parent, const QString& heading, const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const Cancelled&) {
    return false;
  } catch (const std::exception& error) {
    showError(parent, heading, error.what());
    return false;
  }
}

}  // namespace kinscope::ui
