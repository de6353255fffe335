#include "ui/data/data_page.h"

#include <QHeaderView>

#include "core/analyses/catalog.h"
#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/document/activity_bar.h"

namespace kinscope::ui {

DataPage::DataPage(Document& document, Worker& worker, DataActions& actions)
    : document_(document), worker_(worker), actions_(actions) {
  setObjectName("dataPage");
  setProperty("look", "page");
  auto* content = new QWidget;
  makeColumn(content, 8, 12);
  settings_ = makeScrollArea(content);
  settings_->setProperty("look", "panel");
  settings_->setFixedWidth(310);

  grid_->setObjectName("grid");
  grid_->setModel(&model_);
  grid_->setWordWrap(false);
  grid_->setTabKeyNavigation(false);
  grid_->setCornerButtonEnabled(false);
  grid_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  grid_->verticalHeader()->setSectionResizeMode(QHeaderView::Fixed);
  grid_->verticalHeader()->setDefaultSectionSize(24);
  grid_->horizontalHeader()->setResizeContentsPrecision(50);
  QPushButton* analyse = makeButton("New analysis…", ButtonLook::Primary);
  connect(analyse, &QPushButton::clicked, this, &DataPage::analysisWanted);

  auto* titles = makeColumn(nullptr, 0);
  titles->addWidget(title_);
  titles->addWidget(origin_);
  auto* heading = makeRow(nullptr, 8);
  heading->addLayout(titles, 1);
  heading->addWidget(analyse);
  auto* column = makeColumn(nullptr, 8);
  column->setContentsMargins(20, 12, 20, 14);
  column->addLayout(heading);
  column->addWidget(notice_);
  column->addWidget(grid_, 1);
  column->addWidget(notes_);
  auto* row = makeRow(this, 0);
  row->addWidget(settings_);
  row->addLayout(column, 1);

  new ActivityBar(worker, this);
  connect(&worker, &Worker::dataLoaded, this, &DataPage::showState);
}

void DataPage::refresh() {
  if (document_.selectedData() == nullptr) return;
  worker_.requestData(document_.project(), document_.selection().name);
  showState();
}

void DataPage::showState() {
  const DataSet* data = document_.selectedData();
  if (data == nullptr) return;
  const DataOutcome* loaded = worker_.data(data->name);
  const TablePtr table = loaded != nullptr ? loaded->table : nullptr;
  title_->setText(qs(data->name));
  origin_->setText(sourceText(*data));
  showSimulation(std::get_if<SimulationSource>(&data->source));
  if (table != model_.table()) {
    model_.setTable(table);
    if (model_.columnCount() <= 500) grid_->resizeColumnsToContents();
  }
  notes_->setText(table ? qs(join(table->notes, " ")) : "");
  notes_->setVisible(!notes_->text().isEmpty());
  if (!table)
    return notice_->say(Notice::Kind::Error, loaded != nullptr ? qs(loaded->message) : "");
  notice_->say(Notice::Kind::Warning, qs(join(table->warnings, "\n")));
  origin_->setText(
      qs(counted(table->rows(), "row") + ", " + counted(table->columns().size(), "column")) +
      "  ·  " + origin_->text());
}

void DataPage::showSimulation(const SimulationSource* source) {
  const Simulator* simulator = source != nullptr ? catalog().findSimulator(source->kind) : nullptr;
  settings_->setVisible(simulator != nullptr);
  if (simulator == nullptr) return;
  if (std::exchange(formOptions_, &simulator->options()) != formOptions_) {
    auto* column = static_cast<QVBoxLayout*>(settings_->widget()->layout());
    clearLayout(column);
    form_ = new OptionForm(simulator->options());
    column->addWidget(makeLabel(qs(simulator->description().help), TextLook::Muted));
    column->addWidget(form_);
    column->addStretch();
    connect(form_, &OptionForm::settled, &document_, &Document::endGesture);
    connect(form_, &OptionForm::edited, this,
            [this](const Option& option, const TreeValue& value, bool dragging) {
              const auto edit = [&](Project& project) {
                DataSet* data = project.findData(document_.selection().name);
                auto* simulation =
                    data != nullptr ? std::get_if<SimulationSource>(&data->source) : nullptr;
                if (simulation != nullptr) simulation->options.set(option.name(), value);
              };
              document_.change("Change " + qs(option.about().label), edit,
                               dragging ? qs(option.name()) : "");
            });
  }
  const Inputs inputs(simulator->options(), source->options, worker_.loadedDataSets());
  form_->display({inputs, document_.project().dataNames()});
}

}  // namespace kinscope::ui
