#pragma once

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFrame>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QScrollArea>
#include <QToolButton>

// Small widgets in the product's look. A "look" is a selector in resources/theme/style.qss.
namespace kinscope::ui {

enum class TextLook { Body, Strong, Title, Heading, Section, Muted, Help, Display };

// Shows its text as it is, never as HTML, and wraps.
QLabel* makeLabel(const QString& text, TextLook look = TextLook::Body);
QLabel* selectable(QLabel* label);

enum class ButtonLook { Normal, Primary, Quiet };
QPushButton* makeButton(const QString& text, ButtonLook look = ButtonLook::Normal,
                        const QString& iconName = {});
// An icon alone; `name` is its tool tip and what a screen reader says.
QToolButton* makeIconButton(const QString& iconName, const QString& name);

// Buttons that accept or reject `dialog`, as their roles say.
QDialogButtonBox* makeDialogButtons(QDialog& dialog, QDialogButtonBox::StandardButtons buttons);

// A field under its label and over its one line of help, as in the forms of analyses.
QWidget* labelledField(const QString& label, QWidget* field, const QString& help = {});
// Gives the field a magnifying glass. `prompt` is its placeholder and what a screen reader says.
void markAsSearch(QLineEdit& field, const QString& prompt);

// Changes the look of a widget that may be showing already.
void setLook(QWidget* widget, const char* look);

// A layout with the given spacing and margin, on `parent` if there is one.
QVBoxLayout* makeColumn(QWidget* parent, int spacing, int margin = 0);
QHBoxLayout* makeRow(QWidget* parent, int spacing, int margin = 0);

// Scrolls `content` up and down, and follows the keyboard focus.
QScrollArea* makeScrollArea(QWidget* content);

// Deletes the layout's widgets once the current event is over, since one may be handling it.
void clearLayout(QLayout* layout);

// A message in a coloured box, hidden while it is empty.
class Notice : public QFrame {
 public:
  enum class Kind { Prompt, Warning, Error };

  explicit Notice(QWidget* parent = nullptr);
  void say(Kind kind, const QString& message);
  void clear() { say(Kind::Prompt, {}); }
  QString message() const { return label_->text(); }
  void addButton(QWidget* button);

 private:
  QLabel* label_;
};

// A heading that folds the content beneath it.
class Fold : public QWidget {
 public:
  Fold(const QString& title, QWidget* content, bool open);

  QToolButton* header() const { return header_; }
  // Beside the heading.
  void addTool(QWidget* tool);

 private:
  QToolButton* header_;
  QHBoxLayout* bar_;
};

// An error in a dialog, for work that has no results area of its own.
void showError(QWidget* parent, const QString& heading, const QString& message);

}  // namespace kinscope::ui
