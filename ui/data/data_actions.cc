#include "ui/data/data_actions.h"

#include "core/analyses/catalog.h"
#include "core/base/error.h"
#include "core/base/overloaded.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/modal_work.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {

DataActions::DataActions(Document& document, Worker& worker, QWidget* window)
    : document_(document),
      worker_(worker),
      window_(window),
      open_(new QAction("&Open data…", this)) {
  open_->setObjectName("openData");
  open_->setShortcut(QKeySequence("Ctrl+D"));
  connect(open_, &QAction::triggered, this, &DataActions::chooseAndOpen);
}

void DataActions::fillAddMenu(QMenu& menu) {
  menu.addAction(open_);
  QMenu* simulate = menu.addMenu("&Simulate");
  for (const auto& simulator : catalog().simulators) {
    simulate->addAction(buttonText(qs(simulator->description().title)), this,
                        [this, kind = simulator->description().kind] { addSimulation(kind); });
  }
}

void DataActions::fillDataSetMenu(QMenu&) {}

void DataActions::chooseAndOpen() {
  for (const QString& file : chooseFilesToOpen(
           window_, "Open data", {"Data (*.csv *.tsv *.txt *.gz)", "All files (*)"})) {
    open(file);
  }
}

bool DataActions::open(const QString& file) {
  Project trial = document_.project();
  const std::filesystem::path path = std::filesystem::absolute(toPath(file));
  const std::string name =
      trial.add(DataSet{.name = qsPath(path.stem()).toStdString(), .source = FileSource{path}});
  const auto read = [&](Progress& progress) {
    worker_.withRunner(progress, [&](Runner& runner) {
      const DataOutcome loaded = runner.load(trial, name, progress);
      if (!loaded.table) throw Error(loaded.message);
    });
  };
  if (!reportingErrors(window_, "The file was not opened",
                       [&] { runModally(window_, "Opening data", read); })) {
    return false;
  }
  document_.changeAndSelect("Open " + qs(name), [&](Project& project) {
    return Selection::data(project.add(trial.data.back()));
  });
  return true;
}

void DataActions::addSimulation(const std::string& kind) {
  const Simulator::Description& about = catalog().simulator(kind).description();
  document_.changeAndSelect("Simulate data", [&](Project& project) {
    std::string name;
    for (const Keyword& table : about.tables.empty() ? std::vector<Keyword>(1) : about.tables) {
      const std::string added = project.add(DataSet{.name = table.name.empty() ? kind : table.name,
                                                    .source = SimulationSource{kind, table.name}});
      if (name.empty()) name = added;
    }
    return Selection::data(name);
  });
}

QString sourceText(const DataSet& data) {
  return std::visit(Overloaded{[](const FileSource& file) { return qsPath(file.path.filename()); },
                               [](const ResultSource& result) {
                                 return qs("From the analysis " + result.analysis);
                               },
                               [](const SimulationSource&) { return QString("Simulated"); },
                               [](const TypedSource&) { return QString("Kept in the project"); }},
                    data.source);
}

}  // namespace kinscope::ui
