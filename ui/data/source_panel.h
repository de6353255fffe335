#pragma once

#include <QCheckBox>

#include "ui/common/widgets.h"
#include "ui/data/data_actions.h"
#include "ui/forms/option_form.h"

namespace kinscope::ui {

// Where the selected data set comes from, how it was read, and the settings of a simulation.
class SourcePanel : public QWidget {
 public:
  SourcePanel(Document& document, Worker& worker, DataActions& actions);

  // `table` is the source's own, before any step; null if it is not there.
  void display(const DataSet& data, const Table* table);

 private:
  void showSimulation(const DataSet& data);
  void setOption(const Option& option, const TreeValue& value, bool dragging);

  Document& document_;
  Worker& worker_;
  QLabel* heading_ = makeLabel({}, TextLook::Heading);
  QLabel* place_ = selectable(makeLabel({}, TextLook::Help));
  QLabel* notes_ = selectable(makeLabel({}, TextLook::Help));
  QPushButton* options_ = makeButton("Import options…");
  QPushButton* locate_ = makeButton("Locate…");
  QPushButton* analysis_ = makeButton("Show the analysis");
  QCheckBox* together_ = new QCheckBox;
  std::string shown_;
  QVBoxLayout* formColumn_ = makeColumn(nullptr, 0);
  OptionForm* form_ = nullptr;
  const OptionSet* formOptions_ = nullptr;
};

}  // namespace kinscope::ui
