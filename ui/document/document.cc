#include "ui/document/document.h"

#include <QCryptographicHash>
#include <QFile>
#include <QScopedValueRollback>

#include "core/project/project_file.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"

namespace kinscope::ui {
namespace {

Selection firstItem(const Project& project) {
  if (!project.lesson.empty()) return {Selection::Kind::Lesson};
  if (!project.analyses.empty()) return Selection::analysis(project.analyses.front().id);
  return project.data.empty() ? Selection() : Selection::data(project.data.front().name);
}

}  // namespace

SavedFile SavedFile::asNow(const std::filesystem::path& path) {
  SavedFile saved{std::filesystem::absolute(path)};
  QFile file(qsPath(saved.path));
  std::error_code absent;
  if (std::filesystem::is_regular_file(saved.path, absent) && file.open(QIODevice::ReadOnly)) {
    saved.checksum =
        QCryptographicHash::hash(file.read(32 << 20), QCryptographicHash::Sha256).toHex();
  }
  return saved;
}

bool SavedFile::hasChanged() const {
  const QByteArray now = path.empty() ? QByteArray() : asNow(path).checksum;
  return !now.isEmpty() && now != checksum;
}

// Swaps the whole project, which is small, so that no kind of change needs its own command.
class Document::Change : public QUndoCommand {
 public:
  Change(Document& document, const QString& description, State after, const QString& gesture)
      : QUndoCommand(description),
        document_(document),
        before_(document.state_),
        after_(std::move(after)),
        gesture_(gesture.isEmpty() ? gesture : gesture + QString::number(document.gestureCount_)) {}

  void undo() override { document_.enter(before_); }
  void redo() override { document_.enter(after_); }
  int id() const override { return gesture_.isEmpty() ? -1 : 1; }
  bool mergeWith(const QUndoCommand* other) override {
    const auto* next = static_cast<const Change*>(other);
    if (next->gesture_ != gesture_ || next->after_.selection != after_.selection) return false;
    after_ = next->after_;
    setObsolete(after_.project == before_.project);
    return true;
  }

 private:
  Document& document_;
  State before_, after_;
  QString gesture_;
};

const DataSet* Document::selectedData() const {
  return selection().kind == Selection::Kind::Data ? project().findData(selection().name) : nullptr;
}

const AnalysisEntry* Document::selectedAnalysis() const {
  if (selection().kind != Selection::Kind::Analysis) return nullptr;
  return project().findAnalysis(selection().name);
}

QString Document::displayName() const {
  if (!file().empty()) return qsPath(file().stem());
  return project().title.empty() ? "Untitled" : qs(project().title);
}

void Document::change(const QString& description, const std::function<void(Project&)>& edit,
                      const QString& gesture) {
  State after = state_;
  edit(after.project);
  const QScopedValueRollback moving(moving_, !gesture.isEmpty());
  if (after.project != project()) undo_.push(new Change(*this, description, after, gesture));
}

void Document::changeAndSelect(const QString& description,
                               const std::function<Selection(Project&)>& edit) {
  State after = state_;
  after.selection = edit(after.project);
  if (after.project != project()) undo_.push(new Change(*this, description, after, {}));
}

void Document::select(Selection selection) {
  if (selection != state_.selection) enter({state_.project, std::move(selection)});
}

void Document::replace(Project project, SavedFile file, bool unsaved) {
  undo_.clear();
  if (unsaved) undo_.resetClean();
  file_ = std::move(file);
  const Selection first = firstItem(project);
  state_ = {};
  savedItems_.clear();
  emit replaced();
  enter({std::move(project), first});
}

void Document::save(const std::filesystem::path& file) {
  saveProject(project(), file, resourceFolder());
  file_ = SavedFile::asNow(file);
  for (const ProjectItem& item : project().items()) {
    if (item.kind != ProjectItem::Kind::Lesson) savedItems_.insert(item);
  }
  savedItems_.insert(project().retired.begin(), project().retired.end());
  undo_.setClean();
  emit saved();
}

void Document::enter(State state) {
  state_ = std::move(state);
  for (const ProjectItem& saved : savedItems_) {
    if (!project().has(saved)) state_.project.retired.insert(saved);
  }
  const bool item =
      selection().kind == Selection::Kind::Data || selection().kind == Selection::Kind::Analysis;
  if (item && selectedData() == nullptr && selectedAnalysis() == nullptr) {
    state_.selection = firstItem(project());
  }
  emit changed();
}

}  // namespace kinscope::ui
