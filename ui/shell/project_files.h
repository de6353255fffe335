#pragma once

#include <QStringList>
#include <QWidget>

#include "ui/document/document.h"

namespace kinscope::ui {

// Opening and saving projects, with the questions that keep work from being lost. Each function
// returns false if the user backed out or it failed; the open project is then as it was.
class ProjectFiles {
 public:
  ProjectFiles(Document& document, QWidget* window) : document_(document), window_(window) {}

  bool startNew();
  bool chooseAndOpen();
  // One of the bundled examples or lessons opens as an unnamed copy.
  bool open(const QString& file);
  bool save();
  bool saveAs();
  // The two ways on when the file has changed on disk. The work goes on in the copy.
  bool reload();
  bool saveCopy();
  // Offers to save any changes.
  bool mayDiscard();

  // The newest first, and only those that still exist.
  static QStringList recent();

 private:
  bool read(const QString& file, const std::function<bool()>& mayReplace);
  bool chooseAndSave(const QString& suggestedName);
  bool saveTo(const QString& file);
  bool write(const QString& file);

  Document& document_;
  QWidget* window_;
};

}  // namespace kinscope::ui
