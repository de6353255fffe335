#pragma once

#include <QAction>

#include "ui/data/previewer.h"
#include "ui/document/document.h"

namespace kinscope::ui {

// Changes the steps of the selected data set. Each change is one step of undo.
class StepActions : public QObject {
 public:
  // `openData` asks for a file and adds it, for a step that needs a second data set.
  StepActions(Document& document, Worker& worker, Previewer& previewer, QWidget* window,
              std::function<void()> openData);

  // Each adds a kind of step, or the steps of a recipe, at the end. Its data() is the name of its
  // group, if it is in one.
  const QList<QAction*>& adders() const { return adders_; }
  // Opens the editor on what the step has so far.
  void add(const Step& start);
  // A column that gets another name has it everywhere.
  void edit(std::size_t position);
  void remove(std::size_t position);
  // Exchanges a step and the next.
  void swap(std::size_t position);

  // Each works on the finished table's columns. `field` is that of the editor which gets the focus.
  void editColumn(const std::string& name, const QString& field = {});
  void sort(const SortOptions& options);
  void drop(const std::vector<std::string>& names);

 private:
  using Edit = std::function<void(Project&, const SourceColumns&)>;

  QAction* makeAdder(const QString& menuItem, const QString& group,
                     const std::function<void()>& act);
  // At the position in `project`, which the document's project becomes if the user accepts.
  void askAndApply(const Project& project, Step step, std::size_t position,
                   const QString& field = {});
  std::optional<Step> ask(Project project, const Step& step, std::size_t position,
                          const QString& field);
  bool mayDrop(const std::vector<std::string>& names);
  // False if the edit was refused.
  bool change(const QString& description, const Project& project, const Edit& edit);

  Document& document_;
  Worker& worker_;
  Previewer& previewer_;
  QWidget* window_;
  std::function<void()> openData_;
  QList<QAction*> adders_;
};

}  // namespace kinscope::ui
