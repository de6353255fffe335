#pragma once

#include <QTableView>

#include "ui/common/widgets.h"
#include "ui/data/data_actions.h"
#include "ui/data/grid_model.h"
#include "ui/forms/option_form.h"

namespace kinscope::ui {

// The selected data set: where it comes from, its settings and its rows.
class DataPage : public QFrame {
  Q_OBJECT

 public:
  DataPage(Document& document, Worker& worker, DataActions& actions);

  // Shows the document's selected data set, and asks for its table.
  void refresh();

 signals:
  void analysisWanted();

 private:
  void showState();
  void showSimulation(const SimulationSource* source);

  Document& document_;
  Worker& worker_;
  DataActions& actions_;
  QLabel* title_ = makeLabel({}, TextLook::Title);
  QLabel* origin_ = makeLabel({}, TextLook::Muted);
  QLabel* notes_ = makeLabel({}, TextLook::Muted);
  Notice* notice_ = new Notice;
  QTableView* grid_ = new QTableView;
  GridModel model_;

  QScrollArea* settings_;
  OptionForm* form_ = nullptr;
  const OptionSet* formOptions_ = nullptr;
};

}  // namespace kinscope::ui
