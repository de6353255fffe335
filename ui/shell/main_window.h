#pragma once

#include <QMainWindow>
#include <QSplitter>
#include <QStackedWidget>
#include <optional>

#include "ui/data/data_actions.h"
#include "ui/disclosure/copy_guard.h"
#include "ui/document/autosave.h"
#include "ui/document/document.h"
#include "ui/document/worker.h"
#include "ui/shell/item_actions.h"
#include "ui/shell/project_files.h"

namespace kinscope::ui {

class AnalysisPage;
class DataPage;
class HelpWindow;
class LessonPage;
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
  // Offers any work that a crash left. Unless some is recovered, opens `file` if there is one.
  void start(const QString& file);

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
  void showHelp();
  void togglePresentation();
  void showTitle();
  void restoreLayout();

  Document document_;
  Worker worker_;
  CopyGuard copyGuard_{document_};
  Autosave autosave_{document_};
  ProjectFiles files_{document_, this};
  DataActions dataActions_{document_, worker_, this};
  ItemActions itemActions_{document_, worker_, this};

  QSplitter* splitter_;
  QStackedWidget* pages_;
  Navigator* navigator_;
  StartPage* startPage_;
  DataPage* dataPage_;
  AnalysisPage* analysisPage_;
  LessonPage* lessonPage_;
  HelpWindow* help_ = nullptr;
  // While presenting, the state to go back to.
  std::optional<Qt::WindowStates> beforePresenting_;
};

}  // namespace kinscope::ui
