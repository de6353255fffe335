#include "ui/results/result_picker.h"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QHeaderView>
#include <QTreeWidget>

#include "core/analyses/estimate_report.h"
#include "core/formula/estimate_calls.h"
#include "core/options/figures_option.h"
#include "ui/common/modal_work.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

struct Listed {
  QStringList cells;
  TreeValue value;
};

struct Picker {
  QString name, title, button;
  QStringList headings;  // all columns but the first hold numbers
  std::string noun;      // "estimates"
  std::vector<Listed> (*list)(const Report& report, const Keyword& analysis);
};

std::vector<Listed> listEstimates(const Report& report, const Keyword& analysis) {
  std::vector<Listed> all;
  for (const auto& [run, coefficient] : listedEstimates(report)) {
    all.push_back(
        {{qs(coefficient.term.title + (run.empty() ? "" : ", for " + run)),
          qs(formatNumber(coefficient.estimate.value)), qs(formatNumber(coefficient.estimate.se))},
         EstimateName{analysis.label, coefficient.term.key, run}.call()});
  }
  return all;
}

std::vector<Listed> listFigures(const Report& report, const Keyword& analysis) {
  std::vector<Listed> all;
  all.reserve(report.figures.size());
  for (const Figure& figure : report.figures) {
    all.push_back({{qs(figure.title)}, FigureRecord::valueOf(analysis.name, figure.name)});
  }
  return all;
}

std::optional<TreeValue> askWith(const Picker& picker, QWidget* parent, const Project& project,
                                 Worker& worker, const std::vector<Keyword>& offered) {
  QDialog dialog(parent);
  dialog.setObjectName(picker.name);
  dialog.setWindowTitle(picker.title);
  dialog.resize(560, 440);
  auto* analyses = new QComboBox;
  analyses->setAccessibleName("Analysis");
  analyses->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  for (const Keyword& one : offered) analyses->addItem(qs(one.label), qs(one.name));
  auto* list = new QTreeWidget;
  list->setAccessibleName(picker.title);
  list->setRootIsDecorated(false);
  list->setHeaderLabels(picker.headings);
  for (int column = 1; column < list->columnCount(); ++column)
    list->headerItem()->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
  list->header()->setStretchLastSection(false);
  list->header()->setSectionResizeMode(0, QHeaderView::Stretch);
  auto* notice = new Notice;
  auto* buttons = makeDialogButtons(dialog, QDialogButtonBox::Cancel);
  QPushButton* insert = buttons->addButton(picker.button, QDialogButtonBox::AcceptRole);
  insert->setDefault(true);
  auto* column = makeColumn(&dialog, 8, 14);
  column->addWidget(makeLabel("Analysis", TextLook::Strong));
  column->addWidget(analyses);
  column->addWidget(notice);
  column->addWidget(list, 1);
  column->addWidget(buttons);

  std::vector<Listed> listed;
  const auto showChosen = [&] {
    const std::string id = analyses->currentData().toString().toStdString();
    Outcome outcome{.message = "The project has no other analysis with " + picker.noun + " yet."};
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
    listed.clear();
    if (outcome.report) listed = picker.list(*outcome.report, offered[analyses->currentIndex()]);
    for (const Listed& one : listed) {
      auto* item = new QTreeWidgetItem(list, one.cells);
      for (int cell = 1; cell < one.cells.size(); ++cell)
        item->setTextAlignment(cell, Qt::AlignRight | Qt::AlignVCenter);
    }
    list->setCurrentItem(list->topLevelItem(0));
    if (outcome.report && listed.empty())
      outcome.message = "This analysis has no " + picker.noun + ".";
    notice->say(Notice::Kind::Prompt, qs(outcome.message));
    insert->setEnabled(!listed.empty());
  };
  QObject::connect(analyses, &QComboBox::currentIndexChanged, &dialog, showChosen);
  QObject::connect(list, &QTreeWidget::itemDoubleClicked, &dialog, &QDialog::accept);
  showChosen();
  if (dialog.exec() != QDialog::Accepted || list->currentItem() == nullptr) return std::nullopt;
  return listed[list->currentIndex().row()].value;
}

}  // namespace

std::optional<std::string> askForEstimate(QWidget* parent, const Project& project, Worker& worker,
                                          const std::vector<Keyword>& offered) {
  const Picker picker{"estimatePicker", "Insert an estimate",
                      "Insert",         {"Term", "Estimate", "Std. error"},
                      "estimates",      listEstimates};
  const std::optional<TreeValue> call = askWith(picker, parent, project, worker, offered);
  return call ? std::optional(call->display()) : std::nullopt;
}

std::optional<TreeValue> askForFigure(QWidget* parent, const Project& project, Worker& worker,
                                      const std::vector<Keyword>& offered) {
  return askWith({"figurePicker", "Add a figure", "Add", {"Figure"}, "figures", listFigures},
                 parent, project, worker, offered);
}

}  // namespace kinscope::ui
