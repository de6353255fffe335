#include "ui/shell/item_actions.h"

#include <QInputDialog>

#include "core/project/new_analysis.h"
#include "core/project/renaming.h"
#include "ui/common/qt_text.h"
#include "ui/document/project_edits.h"
#include "ui/shell/analysis_picker.h"

namespace kinscope::ui {
namespace {

// A new journal table has a column for each regression there is.
void startWithRegressions(AnalysisEntry& entry, const Project& project) {
  TreeValue::List ids;
  for (const AnalysisEntry& other : project.analyses) {
    if (other.kind == "regression") ids.emplace_back(other.id);
  }
  if (entry.kind == "model-table" && !ids.empty()) entry.options.set("analyses", ids);
}

// Calls edit(items, position) on the list that holds the selected item.
template <typename Edit>
void atSelected(Project& project, const Selection& selection, Edit edit) {
  if (selection.kind == Selection::Kind::Data) {
    edit(project.data, project.findData(selection.name) - project.data.data());
  } else {
    edit(project.analyses, project.findAnalysis(selection.name) - project.analyses.data());
  }
}

}  // namespace

ItemActions::ItemActions(Document& document, Worker& worker, QWidget* window)
    : document_(document),
      worker_(worker),
      window_(window),
      newAnalysis_(new QAction("&New analysis…", this)),
      menu_(new QMenu(window)) {
  newAnalysis_->setShortcut(QKeySequence("Ctrl+T"));
  connect(newAnalysis_, &QAction::triggered, this, &ItemActions::chooseAnalysis);
  menu_->addAction("Re&name…", Qt::Key_F2, this, &ItemActions::rename);
  QAction* note = menu_->addAction("Edit no&te…", this, &ItemActions::editNote);
  menu_->addAction("D&uplicate", QKeySequence("Ctrl+U"), this, &ItemActions::duplicate);
  menu_->addAction("Move u&p", QKeySequence("Alt+Up"), this, [this] { move(-1); });
  menu_->addAction("Move do&wn", QKeySequence("Alt+Down"), this, [this] { move(1); });
  menu_->addAction("Re&move", QKeySequence("Ctrl+Del"), this, &ItemActions::remove);
  const auto enable = [this, note] {
    const bool analysis = document_.selectedAnalysis() != nullptr;
    for (QAction* action : menu_->actions()) {
      action->setEnabled(analysis || (action != note && document_.selectedData() != nullptr));
    }
  };
  connect(&document, &Document::changed, this, enable);
  enable();
}

void ItemActions::chooseAnalysis() {
  const Analysis* analysis = askForAnalysis(window_);
  if (analysis == nullptr) return;
  document_.changeAndSelect("New analysis", [&](Project& project) {
    AnalysisEntry entry = newAnalysis(*analysis, likelyData());
    startWithRegressions(entry, project);
    return Selection::analysis(project.add(std::move(entry)));
  });
  emit analysisAdded();
}

std::string ItemActions::likelyData() const {
  if (const DataSet* data = document_.selectedData()) return data->name;
  const AnalysisEntry* entry = document_.selectedAnalysis();
  if (entry != nullptr && entry->options["data"].text() != nullptr)
    return *entry->options["data"].text();
  return document_.project().data.empty() ? "" : document_.project().data.front().name;
}

std::string ItemActions::selectedName() const {
  const std::string& name = document_.selection().name;
  return document_.selectedData() != nullptr ? name : worker_.names(document_.project()).of(name);
}

void ItemActions::rename() {
  const AnalysisEntry* entry = document_.selectedAnalysis();
  const std::string old = document_.selection().name;
  const std::string shown = selectedName();
  const char* prompt =
      entry != nullptr ? "Name. Leave it empty to let the analysis name itself." : "Name";
  bool accepted = false;
  const std::string name =
      QInputDialog::getText(window_, "Rename", prompt, QLineEdit::Normal, qs(shown), &accepted)
          .trimmed()
          .toStdString();
  if (!accepted || name == shown) return;
  if (entry != nullptr) {
    return document_.change("Rename",
                            [&](Project& project) { project.findAnalysis(old)->title = name; });
  }
  const std::optional<Project> renamed =
      editedWithData(document_.project(), worker_, window_, "The data set was not renamed",
                     [&](Project& project, const SourceColumns& sources) {
                       renameData(project, old, name, sources);
                     });
  if (!renamed) return;
  document_.changeAndSelect("Rename", [&](Project& project) {
    project = *renamed;
    return Selection::data(name);
  });
}

void ItemActions::editNote() {
  bool accepted = false;
  const QString note =
      QInputDialog::getMultiLineText(window_, "Note", "Shown above the results and in reports",
                                     qs(document_.selectedAnalysis()->note), &accepted);
  if (!accepted) return;
  document_.change("Edit the note", [&](Project& project) {
    project.findAnalysis(document_.selection().name)->note = note.trimmed().toStdString();
  });
}

void ItemActions::duplicate() {
  document_.changeAndSelect("Duplicate", [this](Project& project) {
    if (const DataSet* data = document_.selectedData()) return Selection::data(project.add(*data));
    AnalysisEntry copy = *document_.selectedAnalysis();
    copy.title.clear();  // it is about to differ, and its name should follow
    return Selection::analysis(project.add(copy));
  });
}

void ItemActions::move(int by) {
  document_.change("Move", [&](Project& project) {
    atSelected(project, document_.selection(), [by](auto& items, std::ptrdiff_t position) {
      if (position + by < 0 || position + by >= std::ssize(items)) return;
      std::swap(items[position], items[position + by]);
    });
  });
}

void ItemActions::remove() {
  const std::string name = document_.selection().name;
  const ProjectItem item =
      document_.selectedData() != nullptr ? ProjectItem::data(name) : ProjectItem::analysis(name);
  if (!mayRemove(document_.project(), item, worker_, window_)) return;
  document_.change("Remove " + qs(selectedName()), [&](Project& project) { project.remove(item); });
}

}  // namespace kinscope::ui
