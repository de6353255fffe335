#pragma once

#include <QPushButton>

#include "core/report/report.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {

// A report's warnings. Each that has remedies stands alone, with their buttons beside it, and the
// rest share one box. It is hidden while there are none.
class WarningList : public QWidget {
  Q_OBJECT

 public:
  WarningList();
  void display(const Report& report);

 signals:
  void remedyChosen(const Remedy& remedy);

 private:
  // Reused from one run to the next, so that a drag builds no widgets.
  struct Row {
    Notice* notice = nullptr;
    std::vector<QPushButton*> buttons;
    std::vector<Remedy> remedies;
  };

  void showRow(std::size_t index, const std::string& text, std::vector<Remedy> remedies);

  std::vector<Row> rows_;
};

}  // namespace kinscope::ui
