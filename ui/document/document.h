#pragma once

#include <QObject>
#include <QUndoStack>
#include <filesystem>
#include <functional>

#include "core/project/project.h"

namespace kinscope::ui {

// What the window shows.
struct Selection {
  enum class Kind { Start, Lesson, Data, Analysis };
  Kind kind = Kind::Start;
  std::string name;  // of the data set, or the analysis's id

  static Selection data(std::string name) { return {Kind::Data, std::move(name)}; }
  static Selection analysis(std::string id) { return {Kind::Analysis, std::move(id)}; }
  bool operator==(const Selection&) const = default;
};

// A project's file, as it was when it was opened or last saved.
struct SavedFile {
  std::filesystem::path path;  // empty if there is none
  QByteArray checksum;

  static SavedFile asNow(const std::filesystem::path& path);
  // Whether it now holds something else, which a save would destroy.
  bool hasChanged() const;
};

// The open project. Every change goes through change(), so every change can be undone.
class Document : public QObject {
  Q_OBJECT

 public:
  const Project& project() const { return state_.project; }
  const Selection& selection() const { return state_.selection; }
  // The selected item, or null. The next change invalidates it.
  const DataSet* selectedData() const;
  const AnalysisEntry* selectedAnalysis() const;

  // Empty until it is saved.
  const std::filesystem::path& file() const { return file_.path; }
  const SavedFile& savedFile() const { return file_; }
  QString displayName() const;
  bool isModified() const { return !undo_.isClean(); }
  QUndoStack& undoStack() { return undo_; }

  // `edit` works on a copy, so if it throws, nothing has changed. Changes that follow one another
  // with the same `gesture`, such as the moves of one drag, are one step of undo.
  void change(const QString& description, const std::function<void(Project&)>& edit,
              const QString& gesture = {});
  // As change(), and shows the item that `edit` returns. Undo goes back to what was shown before.
  void changeAndSelect(const QString& description, const std::function<Selection(Project&)>& edit);
  void endGesture() { ++gestureCount_; }
  // Whether the change that changed() tells of is a move of a gesture.
  bool isMoving() const { return moving_; }
  void select(Selection selection);

  // Starts afresh, with no history. A project that is `unsaved` counts as modified.
  void replace(Project project, SavedFile file = {}, bool unsaved = false);
  void save(const std::filesystem::path& file);

 signals:
  // Of the project or the selection.
  void changed();
  // Before changed(), when another project takes this one's place.
  void replaced();
  void saved();

 private:
  struct State {
    Project project;
    Selection selection;
  };
  class Change;

  void enter(State state);

  State state_;
  SavedFile file_;
  // Their names stay retired even if Undo takes the items away.
  std::set<ProjectItem> savedItems_;
  QUndoStack undo_;
  int gestureCount_ = 0;
  bool moving_ = false;
};

}  // namespace kinscope::ui
