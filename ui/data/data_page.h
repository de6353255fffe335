#pragma once

#include <QTabBar>

#include "ui/data/data_actions.h"
#include "ui/data/data_grid.h"
#include "ui/data/remarks_notice.h"
#include "ui/data/typed_editor.h"

namespace kinscope::ui {

class DesignPanel;
class ParametersPanel;
class SourcePanel;
class StepList;
class VariablesView;

// The selected data set: where it comes from, its steps and its rows.
class DataPage : public QFrame {
  Q_OBJECT

 public:
  DataPage(Document& document, Worker& worker, DataActions& actions);

  // Shows the document's selected data set, and asks for its table.
  void refresh();

 signals:
  void analysisWanted();

 private:
  QLayout* makeHeading();
  QLayout* makeViewBar();
  void showState();
  void showRemarks(const DataSet& data, const DataOutcome* loaded);

  Document& document_;
  Worker& worker_;
  DataActions& actions_;
  SourcePanel* source_;
  StepList* steps_;
  DesignPanel* design_;
  ParametersPanel* parameters_;
  VariablesView* variables_;
  QTabBar* views_ = new QTabBar;
  QLabel* title_ = makeLabel({}, TextLook::Title);
  QLabel* origin_ = makeLabel({}, TextLook::Muted);
  RemarksNotice* notice_ = new RemarksNotice;
  QPushButton* locate_ = makeButton("Locate…");
  QPushButton* options_ = makeButton("Import options…");
  QPushButton* resume_ = makeButton("Load");
  QVBoxLayout* body_ = makeColumn(nullptr, 8);
  TypedEditor* typed_ = new TypedEditor(document_, worker_);
  DataGrid* grid_ = new DataGrid;
  GridLocator* locator_ = new GridLocator(*grid_);
  QLabel* status_ = makeLabel({}, TextLook::Muted);
  bool lagging_ = false;  // the table is slow to follow the recipe
  bool cancelled_ = false;
};

}  // namespace kinscope::ui
