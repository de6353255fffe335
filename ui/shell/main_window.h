#pragma once

#include <QMainWindow>
#include <QSplitter>
#include <QStackedWidget>

#include "ui/data/data_actions.h"
#include "ui/document/document.h"
#include "ui/document/worker.h"
#include "ui/shell/item_actions.h"
#include "ui/shell/project_files.h"

namespace kinscope::ui {

class AnalysisPage;
class DataPage;
class Navigator;
class StartPage;

// Puts the navigator beside the page of whatever is selected, under the menus.
class MainWindow : public QMainWindow {
  Q_OBJECT

 public:
  MainWindow();
  ~MainWindow() override;

  // A project or a data file.
  bool open(const QString& file);

  Document& document() { return document_; }
  Worker& worker() { return worker_; }

 protected:
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  void addFileMenu();
  void addEditMenu();
  void addDataMenu();
  void addViewMenu();
  void addHelpMenu();
  void showSelection();
  void showTitle();
  void restoreLayout();

  Document document_;
  Worker worker_;
  ProjectFiles files_{document_, this};
  DataActions dataActions_{document_, worker_, this};
  ItemActions itemActions_{document_, worker_, this};

  QSplitter* splitter_;
  QStackedWidget* pages_;
  Navigator* navigator_;
  StartPage* startPage_;
  DataPage* dataPage_;
  AnalysisPage* analysisPage_;
};

}  // namespace kinscope::ui
