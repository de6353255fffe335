#include "ui/common/widgets.h"

#include <QEvent>
#include <QMessageBox>
#include <QStyle>

#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

namespace kinscope::ui {
namespace {

// Whenever one widget changes, the layouts around it ask all the others for their heights, several
// times over. A QLabel would set its text anew each time.
class MeasuredLabel : public QLabel {
 public:
  int heightForWidth(int width) const override {
    constexpr qsizetype kMostWidths = 8;
    if (std::exchange(measured_, text()) != text() || heights_.size() > kMostWidths)
      heights_.clear();
    if (!heights_.contains(width)) heights_[width] = QLabel::heightForWidth(width);
    return heights_[width];
  }
  // The search for a pleasing width sets the text several times, which is in vain if it is ignored.
  QSize sizeHint() const override {
    return takesAnyWidth() ? QSize(0, heightForWidth(width())) : QLabel::sizeHint();
  }
  QSize minimumSizeHint() const override {
    return takesAnyWidth() ? QSize(0, fontMetrics().height()) : QLabel::minimumSizeHint();
  }

 protected:
  bool event(QEvent* event) override {
    for (const QEvent::Type type :
         {QEvent::FontChange, QEvent::StyleChange, QEvent::Polish, QEvent::ContentsRectChange}) {
      if (event->type() == type) heights_.clear();
    }
    return QLabel::event(event);
  }

 private:
  bool takesAnyWidth() const {
    return wordWrap() && sizePolicy().horizontalPolicy() == QSizePolicy::Ignored;
  }

  mutable QString measured_;
  mutable QHash<int, int> heights_;
};

template <typename Layout>
Layout* makeLayout(QWidget* parent, int spacing, int margin) {
  auto* layout = new Layout(parent);
  layout->setSpacing(spacing);
  layout->setContentsMargins(margin, margin, margin, margin);
  return layout;
}

}  // namespace

QLabel* makeLabel(const QString& text, TextLook look) {
  constexpr const char* kLooks[] = {"body",    "strong", "title", "heading",
                                    "section", "muted",  "help",  "display"};
  auto* label = new MeasuredLabel;
  label->setTextFormat(Qt::PlainText);
  label->setText(text);
  label->setWordWrap(look != TextLook::Section && look != TextLook::Display);
  label->setProperty("look", kLooks[static_cast<int>(look)]);
  return label;
}

QLabel* selectable(QLabel* label) {
  label->setTextInteractionFlags(Qt::TextSelectableByMouse);
  return label;
}

QPushButton* makeButton(const QString& text, ButtonLook look, const QString& iconName) {
  constexpr const char* kLooks[] = {"normal", "primary", "quiet"};
  auto* button = new QPushButton(text);
  button->setProperty("look", kLooks[static_cast<int>(look)]);
  button->setAutoDefault(false);
  button->setFocusPolicy(Qt::TabFocus);
  if (!iconName.isEmpty()) button->setIcon(icon(iconName));
  return button;
}

QToolButton* makeIconButton(const QString& iconName, const QString& name) {
  auto* button = new QToolButton;
  button->setIcon(icon(iconName));
  button->setToolTip(tipText(name));
  button->setAccessibleName(name);
  return button;
}

QDialogButtonBox* makeDialogButtons(QDialog& dialog, QDialogButtonBox::StandardButtons buttons) {
  auto* box = new QDialogButtonBox(buttons);
  QObject::connect(box, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
  QObject::connect(box, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
  return box;
}

QWidget* labelledField(const QString& label, QWidget* field, const QString& help) {
  auto* row = new QWidget;
  auto* column = makeColumn(row, 2);
  column->addWidget(makeLabel(label, TextLook::Strong));
  column->addWidget(field);
  if (!help.isEmpty()) column->addWidget(makeLabel(help, TextLook::Help));
  (field->focusProxy() != nullptr ? field->focusProxy() : field)->setAccessibleName(label);
  return row;
}

void markAsSearch(QLineEdit& field, const QString& prompt) {
  field.setPlaceholderText(prompt);
  field.setAccessibleName(prompt);
  field.addAction(icon("search"), QLineEdit::LeadingPosition);
}

void setLook(QWidget* widget, const char* look) {
  if (widget->property("look") == look) return;
  widget->setProperty("look", look);
  widget->style()->unpolish(widget);
  widget->style()->polish(widget);
  widget->update();
}

QVBoxLayout* makeColumn(QWidget* parent, int spacing, int margin) {
  return makeLayout<QVBoxLayout>(parent, spacing, margin);
}

QHBoxLayout* makeRow(QWidget* parent, int spacing, int margin) {
  return makeLayout<QHBoxLayout>(parent, spacing, margin);
}

QScrollArea* makeScrollArea(QWidget* content) {
  auto* area = new QScrollArea;
  area->setFrameShape(QFrame::NoFrame);
  area->setWidgetResizable(true);
  area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  area->setFocusPolicy(Qt::ClickFocus);
  // The content takes the area's width, even if one of its parts would like more.
  content->setMinimumWidth(1);
  area->setWidget(content);
  content->setAutoFillBackground(false);
  area->viewport()->setAutoFillBackground(false);
  return area;
}

void clearLayout(QLayout* layout) {
  while (QLayoutItem* item = layout->takeAt(0)) {
    if (item->layout() != nullptr) clearLayout(item->layout());
    if (QWidget* widget = item->widget()) {
      widget->hide();
      widget->setParent(nullptr);
      widget->deleteLater();
    }
    delete item;
  }
}

Notice::Notice(QWidget* parent) : QFrame(parent), label_(selectable(makeLabel({}))) {
  auto* row = makeRow(this, 10);
  row->setContentsMargins(12, 8, 10, 8);
  row->addWidget(label_, 1);
  hide();
}

void Notice::say(Kind kind, const QString& message) {
  constexpr const char* kLooks[] = {"prompt", "warning", "error"};
  setLook(this, kLooks[static_cast<int>(kind)]);
  label_->setText(message);
  setVisible(!message.isEmpty());
}

void Notice::addButton(QWidget* button) { layout()->addWidget(button); }

Fold::Fold(const QString& title, QWidget* content, bool open)
    : header_(new QToolButton), bar_(makeRow(nullptr, 4)) {
  header_->setText(buttonText(title));
  header_->setProperty("look", "fold");
  header_->setCheckable(true);
  header_->setChecked(open);
  header_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  header_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
  bar_->addWidget(header_);
  bar_->addStretch();
  auto* column = makeColumn(this, 4);
  column->addLayout(bar_);
  column->addWidget(content);
  const auto follow = [this, content](bool shown) {
    header_->setIcon(icon(shown ? "chevron-down" : "chevron-right"));
    content->setVisible(shown);
  };
  connect(header_, &QToolButton::toggled, this, follow);
  follow(open);
}

void Fold::addTool(QWidget* tool) { bar_->addWidget(tool); }

void showError(QWidget* parent, const QString& heading, const QString& message) {
  QMessageBox box(QMessageBox::Warning, heading, message, QMessageBox::Ok, parent);
  box.setTextFormat(Qt::PlainText);
  box.exec();
}

}  // namespace kinscope::ui
