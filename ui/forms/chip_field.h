#pragma once

#include <QCompleter>
#include <QFrame>
#include <QLineEdit>
#include <QMenu>
#include <QStringListModel>
#include <functional>

#include "core/options/scalar_options.h"
#include "ui/common/flow_layout.h"

namespace kinscope::ui {

// Names, one per line, dragged from the list of variables.
inline constexpr const char* kNamesMimeType = "application/x-kinscope-names";

// A list of names as removable chips, with a field that completes the next one. Down lists the
// choices, and Backspace in the empty field removes the last chip.
class ChipField : public QFrame {
  Q_OBJECT

 public:
  explicit ChipField(std::size_t most);

  // A chip shows its choice's label.
  void display(const TreeValue& names, std::vector<Keyword> choices);
  const std::vector<std::string>& names() const { return names_; }
  bool isFull() const { return names_.size() >= most_; }
  // Shown while there is no chip.
  void setPrompt(const QString& prompt);

  // Announces the list with these added. In a full field, they replace the last.
  void add(const std::vector<std::string>& more);
  void replace(std::size_t index, const std::string& name);

  // Adds to the menu of the chip at that index.
  std::function<void(QMenu&, std::size_t)> extendMenu;
  // Whether a name is to be marked as wrong.
  std::function<bool(const std::string&)> isWrong;

 signals:
  void changed(const std::vector<std::string>& names);

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  void showPrompt();
  QWidget* makeChip(std::size_t index);
  void remove(std::size_t index);
  void enter(const QString& typed);
  void listChoices();
  bool handleKey(int key);

  std::size_t most_;
  std::vector<std::string> names_;
  std::vector<Keyword> choices_;
  QStringList shown_;
  QString prompt_;
  FlowLayout* flow_;
  QLineEdit* entry_;
  QStringListModel labels_;
  QCompleter completer_{&labels_};
};

}  // namespace kinscope::ui
