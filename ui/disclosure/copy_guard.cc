#include "ui/disclosure/copy_guard.h"

#include <QAbstractItemView>
#include <QApplication>
#include <QKeyEvent>
#include <QLabel>
#include <QMessageBox>
#include <QToolTip>

#include "ui/results/table_view.h"

namespace kinscope::ui {
namespace {

bool copiesFrom(const QWidget& widget, const QEvent& event) {
  if (event.type() != QEvent::KeyPress ||
      widget.inherits(TableView::staticMetaObject.className())) {
    return false;
  }
  const auto& key = static_cast<const QKeyEvent&>(event);
  return (key.matches(QKeySequence::Copy) || key.matches(QKeySequence::Cut)) &&
         (qobject_cast<const QAbstractItemView*>(&widget) != nullptr ||
          qobject_cast<const QLabel*>(&widget) != nullptr ||
          qobject_cast<const QMessageBox*>(&widget) != nullptr);
}

// On X11, to select text is to copy it.
bool selectsIn(const QWidget& widget, const QEvent& event) {
  const auto* label = qobject_cast<const QLabel*>(&widget);
  return label != nullptr && label->textInteractionFlags().testFlag(Qt::TextSelectableByMouse) &&
         (event.type() == QEvent::MouseButtonPress || event.type() == QEvent::MouseButtonDblClick ||
          event.type() == QEvent::ContextMenu);
}

}  // namespace

CopyGuard::CopyGuard(Document& document) {
  connect(&document, &Document::changed, this, [this, &document] {
    document.project().disclosure ? qApp->installEventFilter(this) : qApp->removeEventFilter(this);
  });
}

bool CopyGuard::eventFilter(QObject* watched, QEvent* event) {
  auto* widget = qobject_cast<QWidget*>(watched);
  if (widget == nullptr) return false;
  if (!copiesFrom(*widget, *event)) return selectsIn(*widget, *event);
  QToolTip::showText(
      widget->mapToGlobal(widget->rect().center()),
      "Nothing was copied: under this project’s disclosure rules, only results can be.", widget);
  return true;
}

}  // namespace kinscope::ui
