#include "ui/data/data_page.h"

#include "ui/common/qt_text.h"
#include "ui/data/design_panel.h"
#include "ui/data/parameters_panel.h"
#include "ui/data/preview_dialog.h"
#include "ui/data/source_panel.h"
#include "ui/data/step_list.h"
#include "ui/document/activity_bar.h"
#include "ui/variables/column_menu.h"
#include "ui/variables/variables_view.h"

namespace kinscope::ui {

DataPage::DataPage(Document& document, Worker& worker, DataActions& actions)
    : document_(document),
      worker_(worker),
      actions_(actions),
      source_(new SourcePanel(document, worker, actions)),
      steps_(new StepList(actions.steps())),
      design_(new DesignPanel(document)),
      parameters_(new ParametersPanel(document)),
      variables_(new VariablesView(worker, actions.steps())) {
  setObjectName("dataPage");
  setProperty("look", "page");
  auto* recipe = new QWidget;
  auto* parts = makeColumn(recipe, 16, 12);
  parts->addWidget(source_);
  parts->addWidget(steps_);
  auto* folds = makeColumn(nullptr, 4);
  folds->addWidget(design_);
  folds->addWidget(parameters_);
  parts->addLayout(folds);
  parts->addStretch();
  QScrollArea* panel = makeScrollArea(recipe);
  panel->setProperty("look", "panel");
  panel->setFixedWidth(310);

  notice_->setObjectName("dataNotice");
  locate_->setObjectName("locate");
  status_->setObjectName("status");
  for (QPushButton* button : {locate_, options_, resume_}) notice_->addButton(button);
  body_->setContentsMargins(20, 12, 20, 10);
  body_->addLayout(makeHeading());
  body_->addWidget(notice_);
  body_->addLayout(makeViewBar());
  body_->addWidget(variables_, 1);
  body_->addWidget(typed_, 1);
  body_->addWidget(grid_, 1);
  body_->addWidget(locator_);
  body_->addWidget(status_);
  auto* row = makeRow(this, 0);
  row->addWidget(panel);
  row->addLayout(body_, 1);

  offerColumnMenu(*grid_, actions.steps());
  connect(locate_, &QPushButton::clicked, &actions, &DataActions::locate);
  connect(options_, &QPushButton::clicked, &actions, &DataActions::editImportOptions);
  connect(resume_, &QPushButton::clicked, this, &DataPage::refresh);
  connect(&actions, &DataActions::exported, this, [this](const QString& message) {
    status_->setText(message);
    status_->show();
  });
  connect(&worker, &Worker::dataLoaded, this, &DataPage::showState);
  connect(new ActivityBar(worker, this), &ActivityBar::appeared, this, [this] {
    lagging_ = true;
    showState();
  });
  connect(&worker, &Worker::busyChanged, this, [this] {
    if (std::exchange(lagging_, false)) showState();
  });
  connect(&worker, &Worker::cancelled, this, [this] {
    cancelled_ = true;
    showState();
  });
}

QLayout* DataPage::makeHeading() {
  QPushButton* write = makeButton("Export…", ButtonLook::Normal, "export");
  QPushButton* analyse = makeButton("New analysis…", ButtonLook::Primary);
  connect(write, &QPushButton::clicked, &actions_, &DataActions::exportData);
  connect(analyse, &QPushButton::clicked, this, &DataPage::analysisWanted);
  title_->setMinimumWidth(1);
  origin_->setMinimumWidth(1);
  origin_->setObjectName("origin");
  auto* titles = makeColumn(nullptr, 0);
  titles->addWidget(title_);
  titles->addWidget(origin_);
  auto* heading = makeRow(nullptr, 8);
  heading->addLayout(titles, 1);
  heading->addWidget(write);
  heading->addWidget(analyse);
  return heading;
}

QLayout* DataPage::makeViewBar() {
  views_->setObjectName("dataViews");
  views_->setDrawBase(false);
  views_->setExpanding(false);
  views_->addTab("Rows");
  views_->addTab("Variables");
  variables_->hide();
  connect(views_, &QTabBar::currentChanged, this, &DataPage::showState);
  QLabel* hint =
      makeLabel("Right-click a variable to rename, label, sort or drop it.", TextLook::Help);
  hint->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  auto* bar = makeRow(nullptr, 8);
  bar->addWidget(views_);
  bar->addWidget(hint, 1);
  return bar;
}

void DataPage::refresh() {
  if (document_.selectedData() == nullptr) return;
  cancelled_ = false;
  status_->hide();
  worker_.requestData(document_.project(), document_.selection().name);
  showState();
}

void DataPage::showState() {
  const DataSet* data = document_.selectedData();
  if (data == nullptr) return;
  const DataOutcome* loaded = worker_.data(data->name);
  const bool started = loaded != nullptr && !loaded->preparation.stages.empty();
  // If a step has failed, this is the table that it was given.
  const TablePtr table = started ? loaded->preparation.stages.back().table : nullptr;
  title_->setText(qs(data->name));
  origin_->setText((table ? sizeText(*table) + "  ·  " : "") +
                   sourceText(*data, worker_.names(document_.project())));
  source_->display(*data, started ? loaded->preparation.stages.front().table.get() : nullptr);
  steps_->display(data->allSteps(),
                  loaded != nullptr && !lagging_ && !cancelled_ ? &loaded->preparation : nullptr);
  design_->display(*data, table);
  parameters_->display(*data);
  typed_->refresh();
  const bool rows = views_->currentIndex() == 0;
  if (!rows) typed_->hide();
  variables_->setVisible(!rows);
  variables_->display(table);
  variables_->setEnabled(!lagging_);
  grid_->setVisible(rows && (typed_->isHidden() || !data->allSteps().empty()));
  locator_->setVisible(!grid_->isHidden());
  grid_->display(table);
  grid_->setEnabled(!lagging_);
  showRemarks(*data, loaded);
}

void DataPage::showRemarks(const DataSet& data, const DataOutcome* loaded) {
  const bool lost = hasLostFile(data);
  const bool fromFile = std::holds_alternative<FileSource>(data.source) && !lost && !cancelled_;
  locate_->setVisible(lost && !cancelled_);
  resume_->setVisible(cancelled_);
  options_->hide();
  if (cancelled_) {
    return notice_->list(Notice::Kind::Prompt, {"Cancelled. The rows may be out of date."});
  }
  if (loaded == nullptr) return notice_->list(Notice::Kind::Prompt, {});
  const Preparation& got = loaded->preparation;
  options_->setVisible(
      fromFile &&
      (got.stages.empty() || (loaded->table && !got.stages.front().table->warnings.empty())));
  if (loaded->table) return notice_->list(Notice::Kind::Warning, loaded->table->warnings);
  std::string problem = problemOf(*loaded);
  if (!got.designProblem.empty()) {
    problem = got.designProblem;
  } else if (!got.stages.empty()) {
    problem = "Step " + std::to_string(got.stages.size()) + " has failed. " + problem +
              "\nThe rows below are those before it.";
  }
  notice_->list(got.incomplete ? Notice::Kind::Prompt : Notice::Kind::Error, {problem});
}

}  // namespace kinscope::ui
