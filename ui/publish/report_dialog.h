#pragma once

#include <QCheckBox>
#include <QDialog>
#include <QLabel>
#include <QTreeWidget>

#include "core/project/project_results.h"

namespace kinscope::ui {

// Asks what goes into the report, and keeps the answer in `results`.
class ReportDialog : public QDialog {
 public:
  ReportDialog(ProjectResults& results, QWidget* parent);

 private:
  QCheckBox* makeSwitch(const QString& name, const QString& label, bool ReportSettings::*setting);
  void showParts();
  void readParts();

  ProjectResults& results_;
  QTreeWidget* parts_ = new QTreeWidget;
  QLabel* total_;
};

}  // namespace kinscope::ui
