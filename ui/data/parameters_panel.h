#pragma once

#include "ui/common/number_slider.h"
#include "ui/common/parameter_sliders.h"
#include "ui/common/widgets.h"
#include "ui/document/document.h"

namespace kinscope::ui {

// The named numbers that the selected data set's formulas can use, each with a slider.
class ParametersPanel : public QWidget {
  Q_OBJECT

 public:
  explicit ParametersPanel(Document& document);
  void display(const DataSet& data);

 private:
  void addRow(const std::string& name);
  void askForParameter();
  void change(const QString& description, const std::function<void(FormulaParameters&)>& edit,
              const QString& gesture = {});

  Document& document_;
  ParameterSliders settings_;
  std::string shown_;
  std::vector<std::pair<std::string, bool>> keys_;  // each row's name, and whether it is whole
  std::vector<NumberSlider*> sliders_;
  QVBoxLayout* rows_ = makeColumn(nullptr, 6);
  Fold* fold_;
};

}  // namespace kinscope::ui
