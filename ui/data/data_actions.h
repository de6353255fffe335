#pragma once

#include <QMenu>
#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/worker.h"

namespace kinscope::ui {

// The ways in which data get into the project and out of it.
class DataActions : public QObject {
  Q_OBJECT

 public:
  DataActions(Document& document, Worker& worker, QWidget* window);

  // Every way to add a data set. It is in the Data menu and behind the navigator's plus.
  void fillAddMenu(QMenu& menu);
  // What can be done to the selected data set. It follows in the Data menu.
  void fillDataSetMenu(QMenu& menu);

  void chooseAndOpen();
  // Reads the file and then adds it; on an error, says why and leaves the project as it was.
  bool open(const QString& file);

 private:
  void addSimulation(const std::string& kind);

  Document& document_;
  Worker& worker_;
  QWidget* window_;
  QAction* open_;
};

// Where a data set comes from, in a few words: "sons.csv", "Simulated".
QString sourceText(const DataSet& data);

}  // namespace kinscope::ui
