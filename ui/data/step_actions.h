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

  // One for each kind of step. Each adds it at the end.
  const QList<QAction*>& adders() const { return adders_; }
  // A column that gets another name has it everywhere.
  void edit(std::size_t position);
  void remove(std::size_t position);
  // Exchanges a step and the next.
  void swap(std::size_t position);

 private:
  void add(const Step& blank);
  void askAndApply(Step step, std::size_t position);
  std::optional<Step> ask(const Step& step, std::size_t position, const QString& verb);
  void change(const QString& description, const std::function<void(std::vector<Step>&)>& edit);

  Document& document_;
  Worker& worker_;
  Previewer& previewer_;
  QWidget* window_;
  std::function<void()> openData_;
  QList<QAction*> adders_;
};

}  // namespace kinscope::ui
