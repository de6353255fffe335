#include "ui/data/data_actions.h"

#include <QClipboard>
#include <QFileInfo>
#include <QGuiApplication>
#include <QKeyEvent>
#include <QMimeData>

#include "core/analyses/catalog.h"
#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/overloaded.h"
#include "core/base/text.h"
#include "core/io/file_format.h"
#include "core/io/write_table.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/modal_work.h"
#include "ui/common/qt_text.h"
#include "ui/data/import_dialog.h"
#include "ui/data/typed_editor.h"

namespace kinscope::ui {
namespace {

QStringList dataFileFilters() {
  QStringList patterns = {"*.RData"};
  for (const std::string_view ending : dataFileEndings()) {
    patterns += {"*" + qs(ending), "*" + qs(ending).toUpper()};
  }
  return {"Data files (" + patterns.join(' ') + ")", "All files (*)"};
}

std::string dataNameFor(const std::filesystem::path& file) {
  const std::filesystem::path ending = file.extension();
  const bool packed = ending == ".gz" || ending == ".bz2" || ending == ".xz" || ending == ".zst";
  return pathText(packed ? file.stem().stem() : file.stem());
}

// Files that lay near one another have most likely moved together.
void relocate(Project& project, const std::filesystem::path& from,
              const std::filesystem::path& to) {
  for (DataSet& data : project.data) {
    if (!hasLostFile(data)) continue;
    std::filesystem::path& path = std::get<FileSource>(data.source).path;
    const auto moved = to.parent_path() / path.lexically_relative(from.parent_path());
    if (path == from) {
      path = to;
    } else if (QFileInfo::exists(qsPath(moved))) {
      path = moved.lexically_normal();
    }
  }
}

}  // namespace

DataActions::DataActions(Document& document, Worker& worker, QWidget* window)
    : document_(document),
      window_(window),
      previewer_(worker),
      steps_(document, worker, previewer_, window,
             [this] { chooseAndOpenAs("Open the other data set"); }),
      open_(new QAction("&Open data…", this)),
      paste_(new QAction("&Paste from a spreadsheet…", this)) {
  open_->setObjectName("openData");
  open_->setShortcut(QKeySequence("Ctrl+D"));
  paste_->setShortcut(QKeySequence("Ctrl+Shift+V"));
  connect(open_, &QAction::triggered, this, &DataActions::chooseAndOpen);
  connect(paste_, &QAction::triggered, this, &DataActions::paste);
  window->installEventFilter(this);
}

// A key reaches the window only if no field has taken it.
bool DataActions::eventFilter(QObject*, QEvent* event) {
  if (event->type() != QEvent::KeyPress ||
      !static_cast<QKeyEvent*>(event)->matches(QKeySequence::Paste)) {
    return false;
  }
  paste();
  return true;
}

void DataActions::fillAddMenu(QMenu& menu) {
  menu.addAction(open_);
  menu.addAction("Open a fol&der of Parquet files…", this, [this] {
    const QString folder = chooseFolderToOpen(window_, "Open a folder of Parquet files");
    if (!folder.isEmpty()) open(folder);
  });
  menu.addAction(paste_);
  menu.addAction("&Type or paste correlations", this, [this] { addTypedMoments(document_); });
  QMenu* simulate = menu.addMenu("&Simulate");
  simulate->setToolTipsVisible(true);
  for (const auto& simulator : catalog().simulators) {
    const Simulator::Description& about = simulator->description();
    simulate
        ->addAction(buttonText(qs(about.title)), this,
                    [this, kind = about.kind] { addSimulation(kind); })
        ->setToolTip(tipText(qs(about.help)));
  }
}

void DataActions::fillDataSetMenu(QMenu& menu) {
  QMenu* group = nullptr;
  for (QAction* action : steps_.adders()) {
    const QString title = action->data().toString();
    if (!title.isEmpty() && (group == nullptr || group->title() != title))
      group = menu.addMenu(title);
    (title.isEmpty() ? &menu : group)->addAction(action);
  }
  menu.addSeparator();
  QAction* options = menu.addAction("&Import options…", QKeySequence("Ctrl+I"), this,
                                    &DataActions::editImportOptions);
  QAction* find = menu.addAction("&Locate the file…", this, &DataActions::locate);
  QAction* write = menu.addAction("&Export the prepared data…", QKeySequence("Ctrl+Shift+D"), this,
                                  &DataActions::exportData);
  const auto enable = [=, this] {
    options->setEnabled(selectedFile() != nullptr);
    find->setEnabled(selectedFile() != nullptr);
    write->setEnabled(document_.selectedData() != nullptr);
  };
  connect(&document_, &Document::changed, &menu, enable);
  enable();
}

const FileSource* DataActions::selectedFile() const {
  const DataSet* data = document_.selectedData();
  return data != nullptr ? std::get_if<FileSource>(&data->source) : nullptr;
}

void DataActions::chooseAndOpen() { chooseAndOpenAs("Open data"); }

void DataActions::chooseAndOpenAs(const QString& title) {
  for (const QString& file : chooseFilesToOpen(window_, title, dataFileFilters())) open(file);
}

bool DataActions::open(const QString& file) {
  Project trial = document_.project();
  const std::filesystem::path path = std::filesystem::absolute(toPath(file)).lexically_normal();
  const std::string name =
      trial.add(DataSet{.name = dataNameFor(path), .source = FileSource{path}});
  bool wanted = false;
  reportingErrors(window_, "The file was not opened", [&] {
    TablePtr table;
    // Of a very large file, the user may want only some columns.
    if (FileStamp::of(path).size <= 1'000'000'000) {
      runModally(window_, "Opening data",
                 [&](Progress& progress) { table = previewer_.load(trial, name, progress).table; });
    }
    wanted = (table && table->warnings.empty()) || askForImportOptions(trial, name, "Open");
  });
  if (!wanted) return false;
  document_.changeAndSelect("Open " + qs(name), [&](Project& project) {
    return Selection::data(project.add(trial.data.back()));
  });
  return true;
}

bool DataActions::askForImportOptions(Project& project, const std::string& name,
                                      const QString& verb) {
  auto& source = std::get<FileSource>(project.findData(name)->source);
  FileOutline outline;
  runModally(window_, "Looking at the file", [&](Progress& progress) {
    outline = outlineOf(source.path, progress, source.options);
  });
  ImportDialog dialog(previewer_, project, name, outline, verb, window_);
  if (dialog.exec() != QDialog::Accepted) return false;
  source.options = dialog.options();
  return true;
}

void DataActions::editImportOptions() {
  if (selectedFile() == nullptr) return;
  Project trial = document_.project();
  reportingErrors(window_, "The file was not read", [&] {
    if (!askForImportOptions(trial, document_.selection().name, "Apply")) return;
    document_.change("Change the import options", [&](Project& project) { project = trial; });
  });
}

void DataActions::locate() {
  if (selectedFile() == nullptr) return;
  const std::filesystem::path old = selectedFile()->path;
  const QString file =
      chooseFileToOpen(window_, "Locate " + qsPath(old.filename()), dataFileFilters());
  if (file.isEmpty()) return;
  document_.change("Locate the file", [&](Project& project) {
    if (hasLostFile(*document_.selectedData())) return relocate(project, old, toPath(file));
    std::get<FileSource>(project.findData(document_.selection().name)->source).path = toPath(file);
  });
}

void DataActions::paste() {
  const QMimeData* clipboard = QGuiApplication::clipboard()->mimeData();
  if (clipboard != nullptr && clipboard->hasUrls() && clipboard->urls().value(0).isLocalFile()) {
    for (const QUrl& url : clipboard->urls()) open(url.toLocalFile());
    return;
  }
  const std::string cells = QGuiApplication::clipboard()->text().toStdString();
  QString file;
  const bool kept = reportingErrors(window_, "Nothing was pasted", [&] {
    if (trimmed(cells).find_first_of("\r\n") == std::string_view::npos) {
      throw Error(
          "The clipboard holds no table. In a spreadsheet, copy the cells with their header.");
    }
    // The project file never holds microdata.
    const bool tabs = cells.find('\t') != std::string::npos;
    file = chooseFileToSave(window_, "Keep the pasted cells in a file", "pasted",
                            {tabs ? "Tab-separated text (*.tsv)" : "CSV (*.csv)"});
    if (file.isEmpty()) throw Cancelled();
    requireUnused(toPath(file));
    runModally(window_, "Saving", [&](Progress&) { writeAtomically(toPath(file), cells); });
  });
  if (kept) open(file);
}

void DataActions::exportData() {
  if (document_.selectedData() == nullptr) return;
  const Project project = document_.project();
  if (project.disclosure) {
    return showError(
        window_, "The data cannot be exported",
        "Under this project’s disclosure rules, no rows leave Kinscope. Export an "
        "analysis’s tables instead, or turn the rules off under File ▸ Disclosure control.");
  }
  const std::string name = document_.selection().name;
  const QString file = chooseFileToSave(window_, "Export the prepared data", qs(name) + "-prepared",
                                        {"CSV (*.csv)", "Stata (*.dta)", "Excel (*.xlsx)"});
  if (file.isEmpty()) return;
  DataOutcome loaded;
  const auto write = [&](Progress& progress) {
    loaded = previewer_.load(project, name, progress);
    if (!loaded.table) throw Error(loaded.message);
    writeTable(*loaded.table, toPath(file), progress);
  };
  reportingErrors(window_, "The data were not exported", [&] {
    requireUnused(toPath(file));
    runModally(window_, "Exporting", write);
    emit exported("Exported " + sizeText(*loaded.table) + " to " + file);
  });
}

void DataActions::requireUnused(const std::filesystem::path& file) const {
  for (const DataSet& data : document_.project().data) {
    const auto* source = std::get_if<FileSource>(&data.source);
    std::error_code absent;
    if (source == nullptr || !std::filesystem::equivalent(source->path, file, absent)) continue;
    throw Error("The data set {} is read from {}, which would be lost. Choose another name.",
                inQuotes(data.name), inQuotes(pathText(file.filename())));
  }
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

QString sourceText(const DataSet& data, const AnalysisNames& names) {
  const QString lost = hasLostFile(data) ? "Not found: " : "";
  return std::visit(
      Overloaded{[&](const FileSource& file) { return lost + qsPath(file.path.filename()); },
                 [&](const ResultSource& result) {
                   return qs("From " + inQuotes(names.of(result.analysis)));
                 },
                 [](const SimulationSource&) { return QString("Simulated"); },
                 [](const TypedSource&) { return QString("Kept in the project"); }},
      data.source);
}

bool hasLostFile(const DataSet& data) {
  const auto* file = std::get_if<FileSource>(&data.source);
  return file != nullptr && !QFileInfo::exists(qsPath(file->path));
}

}  // namespace kinscope::ui
