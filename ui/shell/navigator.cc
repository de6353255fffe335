#include "ui/shell/navigator.h"

#include <QTimer>

#include "core/analyses/catalog.h"
#include "core/base/text.h"
#include "core/project/reference_checks.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"
#include "ui/data/data_actions.h"

namespace kinscope::ui {
namespace {

// Of the data sets that have been read. An analysis's table is left out, since its columns can
// change before it is read again.
SourceColumns columnsRead(const Worker& worker) {
  return [&worker](const Project& project, const std::string& name) {
    const DataOutcome* loaded = worker.data(name);
    const bool known = loaded != nullptr && !loaded->preparation.stages.empty() &&
                       !std::holds_alternative<ResultSource>(project.findData(name)->source);
    return known ? std::optional(loaded->preparation.stages.front().table->names()) : std::nullopt;
  };
}

}  // namespace

Navigator::Navigator(Document& document, const Worker& worker, QMenu* addDataMenu,
                     QAction* addAnalysis, QMenu* itemMenu)
    : document_(document), worker_(worker), list_(new ItemList) {
  setObjectName("navigator");
  setMinimumWidth(170);
  list_->setAccessibleName("Data sets and analyses");
  list_->setContextMenuPolicy(Qt::CustomContextMenu);
  setFocusProxy(list_);
  QPushButton* data = makeButton("Data", ButtonLook::Normal, "plus");
  QPushButton* analysis = makeButton("Analysis", ButtonLook::Normal, "plus");
  data->setAccessibleName("Add data");
  analysis->setAccessibleName("New analysis");
  analysis->setObjectName("addAnalysis");
  auto* buttons = makeRow(nullptr, 6);
  buttons->addWidget(data);
  buttons->addWidget(analysis);
  auto* column = makeColumn(this, 6, 8);
  column->addWidget(list_, 1);
  column->addLayout(buttons);

  connect(data, &QPushButton::clicked, this, [=] {
    addDataMenu->exec(data->mapToGlobal(QPoint(0, -addDataMenu->sizeHint().height())));
  });
  connect(analysis, &QPushButton::clicked, addAnalysis, &QAction::trigger);
  connect(list_, &QListWidget::currentRowChanged, this, [this](int row) {
    if (row >= 0) document_.select(Selection(shown_[row].selection));
  });
  connect(list_, &QWidget::customContextMenuRequested, this, [=, this](const QPoint& place) {
    if (list_->itemAt(place) != nullptr) itemMenu->exec(list_->mapToGlobal(place));
  });
  // Naming and checking every item would slow a drag in a large project, so it waits for a rest.
  auto* rest = new QTimer(this);
  rest->setSingleShot(true);
  rest->setInterval(120);
  connect(rest, &QTimer::timeout, this, &Navigator::refresh);
  connect(&document, &Document::changed, this,
          [this, rest] { document_.isMoving() ? rest->start() : refresh(); });
  connect(&worker, &Worker::dataLoaded, this, &Navigator::refresh);
  refresh();
}

std::vector<Navigator::Entry> Navigator::entries() const {
  const Project& project = document_.project();
  std::vector<Entry> all = {{{}, "Start page"}};
  const std::map<ProjectItem, std::string> broken = brokenItems(project, columnsRead(worker_));
  const AnalysisNames names = worker_.names(project);
  const auto add = [&](const ProjectItem& item, Entry entry) {
    if (const auto fault = broken.find(item); fault != broken.end()) {
      entry.subtitle = qs(fault->second);
      entry.broken = true;
    }
    all.push_back(std::move(entry));
  };
  if (!project.lesson.empty()) {
    add({}, {{Selection::Kind::Lesson}, "Lesson", qs(counted(project.lesson.size(), "step"))});
  }
  if (!project.data.empty()) all.push_back({.title = "Data", .heading = true});
  for (const DataSet& data : project.data) {
    add(ProjectItem::data(data.name), {Selection::data(data.name), qs(data.name),
                                       sourceText(data, names), false, hasLostFile(data)});
  }
  if (!project.analyses.empty()) all.push_back({.title = "Analyses", .heading = true});
  for (const AnalysisEntry& entry : project.analyses) {
    const Analysis* analysis = catalog().findAnalysis(entry.kind);
    const std::string method = analysis != nullptr ? analysis->description().method : entry.kind;
    add(ProjectItem::analysis(entry.id),
        {Selection::analysis(entry.id), qs(names.of(entry.id)), qs(method)});
  }
  return all;
}

void Navigator::refresh() {
  const QSignalBlocker quiet(list_);
  if (std::vector<Entry> wanted = entries(); wanted != shown_) {
    shown_ = std::move(wanted);
    list_->clear();
    for (const Entry& entry : shown_) {
      QListWidgetItem* item =
          entry.heading ? list_->addHeading(entry.title)
                        : list_->addEntry(entry.title, entry.subtitle, qs(entry.selection.name));
      if (entry.broken) ItemList::markBroken(*item);
    }
  }
  const auto selected = std::find_if(shown_.begin(), shown_.end(), [&](const Entry& entry) {
    return entry.selection == document_.selection();
  });
  list_->setCurrentRow(static_cast<int>(selected - shown_.begin()));
}

}  // namespace kinscope::ui
