#pragma once

#include <QMenu>

#include "ui/document/document.h"
#include "ui/document/worker.h"

namespace kinscope::ui {

// Adding an analysis, and renaming, copying, moving and removing the selected item.
class ItemActions : public QObject {
  Q_OBJECT

 public:
  ItemActions(Document& document, Worker& worker, QWidget* window);

  QAction* newAnalysisAction() const { return newAnalysis_; }
  QMenu* menu() const { return menu_; }

 signals:
  void analysisAdded();

 private:
  void chooseAnalysis();
  std::string likelyData() const;
  std::string selectedName() const;
  void rename();
  void editNote();
  void duplicate();
  void move(int by);
  void remove();

  Document& document_;
  Worker& worker_;
  QWidget* window_;
  QAction* newAnalysis_;
  QMenu* menu_;
};

}  // namespace kinscope::ui
