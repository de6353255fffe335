#include "ui/publish/report_dialog.h"

#include <QComboBox>
#include <QGridLayout>
#include <QLineEdit>

#include "core/base/text.h"
#include "core/project/report_parts.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {

ReportDialog::ReportDialog(ProjectResults& results, QWidget* parent)
    : QDialog(parent), results_(results), total_(makeLabel({}, TextLook::Muted)) {
  setObjectName("reportDialog");
  setWindowTitle("Export a report");
  resize(620, 580);
  auto* length = new QComboBox;
  length->setObjectName("length");
  length->setAccessibleName("Length");
  length->addItems(
      {"Short: each analysis’s main figure and table", "Full: every figure and table"});
  length->setCurrentIndex(results.report.length == ReportSettings::Length::Full ? 1 : 0);
  parts_->setAccessibleName("What goes in");
  parts_->setHeaderHidden(true);
  auto* date = new QLineEdit(qs(results.report.date));
  date->setObjectName("date");
  date->setAccessibleName("Date");
  date->setPlaceholderText("The day of the export");
  QCheckBox* options = makeSwitch("options", "Each analysis’s options", &ReportSettings::options);
  auto* switches = new QGridLayout;
  switches->addWidget(makeSwitch("contents", "Contents", &ReportSettings::contents), 0, 0);
  switches->addWidget(makeSwitch("data", "How the data sets were made", &ReportSettings::data), 0,
                      1);
  switches->addWidget(makeSwitch("notes", "Notes on samples and methods", &ReportSettings::notes),
                      1, 0);
  switches->addWidget(options, 1, 1);
  auto* buttons = makeDialogButtons(*this, QDialogButtonBox::Cancel);
  buttons->addButton("Export…", QDialogButtonBox::AcceptRole)->setDefault(true);

  auto* dated = makeRow(nullptr, 8);
  dated->addWidget(makeLabel("Date", TextLook::Strong));
  dated->addWidget(date, 1);
  auto* column = makeColumn(this, 8, 14);
  column->addWidget(makeLabel("What goes in", TextLook::Strong));
  column->addWidget(length);
  column->addWidget(parts_, 1);
  column->addWidget(total_);
  column->addLayout(switches);
  column->addLayout(dated);
  column->addWidget(makeLabel("The project keeps these choices, and the command line follows them.",
                              TextLook::Help));
  column->addWidget(buttons);

  connect(length, &QComboBox::currentIndexChanged, this, [=, this](int full) {
    results_.report.length =
        full == 1 ? ReportSettings::Length::Full : ReportSettings::Length::Short;
    for (AnalysisResult& result : results_.analyses) result.entry.reported.reset();
    options->setChecked(full == 1);
    showParts();
  });
  connect(parts_, &QTreeWidget::itemChanged, this, &ReportDialog::readParts);
  connect(date, &QLineEdit::textChanged, this,
          [this](const QString& text) { results_.report.date = text.trimmed().toStdString(); });
  showParts();
}

QCheckBox* ReportDialog::makeSwitch(const QString& name, const QString& label,
                                    bool ReportSettings::*setting) {
  auto* box = new QCheckBox(label);
  box->setObjectName(name);
  box->setChecked(results_.report.*setting);
  connect(box, &QCheckBox::toggled, this, [=, this](bool on) { results_.report.*setting = on; });
  return box;
}

void ReportDialog::showParts() {
  const QSignalBlocker quiet(parts_);
  parts_->clear();
  for (const AnalysisResult& result : results_.analyses) {
    auto* analysis = new QTreeWidgetItem(parts_, {qs(result.entry.title)});
    analysis->setFlags(analysis->flags() | Qt::ItemIsAutoTristate);
    for (const ReportPart& part : reportParts(results_, result)) {
      const std::string kind = part.figure ? "Figure: " : part.table ? "Table: " : "";
      auto* item = new QTreeWidgetItem(analysis, {qs(kind + part.title)});
      item->setCheckState(0, part.chosen ? Qt::Checked : Qt::Unchecked);
    }
    analysis->setExpanded(analysis->checkState(0) != Qt::Unchecked);
  }
  readParts();
}

// An analysis lists its parts only if they are not the usual ones, so that it follows later
// changes.
void ReportDialog::readParts() {
  std::size_t figures = 0, tables = 0;
  for (int i = 0; i < parts_->topLevelItemCount(); ++i) {
    AnalysisResult& result = results_.analyses[i];
    std::vector<std::string> ticked, usual;
    int row = 0;
    for (const ReportPart& part : reportParts(results_, result)) {
      if (part.usual) usual.push_back(part.key);
      if (parts_->topLevelItem(i)->child(row++)->checkState(0) != Qt::Checked) continue;
      ticked.push_back(part.key);
      figures += part.figure != nullptr ? 1 : 0;
      tables += part.table != nullptr ? 1 : 0;
    }
    // One that did not run shows none of its parts, and keeps its list of them.
    if (!result.outcome.report && result.entry.reported && !result.entry.reported->empty() &&
        !ticked.empty())
      continue;
    result.entry.reported = ticked == usual ? std::nullopt : std::optional(ticked);
  }
  total_->setText(qs(counted(figures, "figure") + " and " + counted(tables, "table") + "."));
}

}  // namespace kinscope::ui
