#include "ui/results/estimate_picker.h"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QTreeWidget>

#include "core/analyses/estimate_report.h"
#include "core/formula/estimate_calls.h"
#include "ui/common/modal_work.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

void listEstimates(QTreeWidget& list, const Report& report, const std::string& name) {
  for (const ListedEstimate& one : listedEstimates(report)) {
    const std::string title =
        one.coefficient.term.title + (one.run.empty() ? "" : ", for " + one.run);
    auto* item =
        new QTreeWidgetItem(&list, {qs(title), qs(formatNumber(one.coefficient.estimate.value)),
                                    qs(formatNumber(one.coefficient.estimate.se))});
    item->setData(0, Qt::UserRole,
                  qs(EstimateName{name, one.coefficient.term.key, one.run}.call()));
    for (const int column : {1, 2})
      item->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
  }
  list.setCurrentItem(list.topLevelItem(0));
}

}  // namespace

std::optional<std::string> askForEstimate(QWidget* parent, const Project& project, Worker& worker,
                                          const std::vector<Keyword>& offered) {
  QDialog dialog(parent);
  dialog.setObjectName("estimatePicker");
  dialog.setWindowTitle("Insert an estimate");
  dialog.resize(560, 440);
  auto* analyses = new QComboBox;
  analyses->setAccessibleName("Analysis");
  analyses->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  for (const Keyword& one : offered) analyses->addItem(qs(one.label), qs(one.name));
  auto* list = new QTreeWidget;
  list->setAccessibleName("Estimates");
  list->setRootIsDecorated(false);
  list->setHeaderLabels({"Term", "Estimate", "Std. error"});
  for (const int column : {1, 2})
    list->headerItem()->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
  list->header()->setStretchLastSection(false);
  list->header()->setSectionResizeMode(0, QHeaderView::Stretch);
  auto* notice = new Notice;
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
  QPushButton* insert = buttons->addButton("Insert", QDialogButtonBox::AcceptRole);
  insert->setDefault(true);
  auto* column = makeColumn(&dialog, 8, 14);
  column->addWidget(makeLabel("Analysis", TextLook::Strong));
  column->addWidget(analyses);
  column->addWidget(notice);
  column->addWidget(list, 1);
  column->addWidget(buttons);

  const auto showChosen = [&] {
    const std::string id = analyses->currentData().toString().toStdString();
    Outcome outcome{.message = "The project has no other analysis with estimates yet."};
    const auto run = [&](Progress& progress) {
      worker.withRunner(progress,
                        [&](Runner& runner) { outcome = runner.run(project, id, progress); });
    };
    try {
      if (!id.empty())
        runModally(dialog.isVisible() ? &dialog : parent, "Running the analysis", run);
    } catch (const Cancelled& cancelled) {
      outcome.message = cancelled.what();
    }
    list->clear();
    if (outcome.report)
      listEstimates(*list, *outcome.report, analyses->currentText().toStdString());
    const bool empty = list->topLevelItemCount() == 0;
    notice->say(Notice::Kind::Prompt, outcome.report && empty
                                          ? "This analysis has no estimates to combine."
                                          : qs(outcome.message));
    insert->setEnabled(!empty);
  };
  QObject::connect(analyses, &QComboBox::currentIndexChanged, &dialog, showChosen);
  QObject::connect(list, &QTreeWidget::itemDoubleClicked, &dialog, &QDialog::accept);
  QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
  QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
  showChosen();
  if (dialog.exec() != QDialog::Accepted || list->currentItem() == nullptr) return std::nullopt;
  return list->currentItem()->data(0, Qt::UserRole).toString().toStdString();
}

}  // namespace kinscope::ui
