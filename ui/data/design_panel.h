#pragma once

#include "ui/common/widgets.h"
#include "ui/document/document.h"
#include "ui/forms/option_form.h"

namespace kinscope::ui {

// The selected data set's survey design, which all its analyses use.
class DesignPanel : public QWidget {
  Q_OBJECT

 public:
  explicit DesignPanel(Document& document);

  // `table` has the columns after the last step; it is null until they are loaded.
  void display(const DataSet& data, const TablePtr& table);

 private:
  void setOption(const Option& option, const TreeValue& value);

  Document& document_;
  TablePtr table_;
  std::string shown_;
  OptionForm* form_;
  Fold* fold_;
};

}  // namespace kinscope::ui
