#pragma once

#include <QDialog>
#include <deque>
#include <filesystem>
#include <functional>
#include <stdexcept>

#include "core/report/report.h"
#include "ui/shell/main_window.h"

namespace kinscope::testing {

// The widget of that type and object name, preferably one that is showing. Throws if there is none.
template <typename Widget>
Widget* child(const QWidget& parent, const QString& name = {}) {
  const QList<Widget*> found = parent.findChildren<Widget*>(name);
  for (Widget* widget : found) {
    if (widget->isVisible()) return widget;
  }
  if (found.isEmpty()) throw std::runtime_error("There is no widget named " + name.toStdString());
  return found.front();
}

void click(QWidget* widget);
// Replaces the field's text and presses Enter.
void typeInto(QWidget* field, const QString& text);

// A main window, and a user at it.
class Driver : public QObject {
 public:
  Driver();

  ui::MainWindow& window() { return window_; }
  const Project& project() { return window_.document().project(); }

  // Each lines up an answer for the next modal dialog that opens, other than a progress dialog. A
  // dialog that nobody expects fails the test.
  void expectDialog(std::function<void(QDialog&)> answer);
  void expectFileDialog(const std::filesystem::path& file);
  // Presses that QMessageBox::StandardButton, and keeps the message.
  void expectMessage(int button);
  const std::string& lastMessage() const { return message_; }

  // The menu item whose text starts so, without its &.
  void trigger(const QString& text);
  void addAnalysis(const QString& kind);
  // Types a variable's name into the role of that option.
  void assign(const QString& option, const QString& variable);
  void choose(const QString& option, const QString& label);

  // Waits until the background work is done and shown.
  void settle();
  // After settle(): the report on screen, or null, and the prompt or error above it.
  const Report* report();
  std::string notice();

 protected:
  void timerEvent(QTimerEvent* event) override;

 private:
  ui::MainWindow window_;
  std::deque<std::function<void(QDialog&)>> answers_;
  std::string message_;
};

}  // namespace kinscope::testing
