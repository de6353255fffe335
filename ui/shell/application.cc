#include "ui/shell/application.h"

#include <QAbstractSpinBox>
#include <QApplication>
#include <QComboBox>
#include <QKeyEvent>
#include <QLineEdit>
#include <QListView>
#include <QScreen>
#include <QScrollBar>
#include <QSettings>
#include <QSlider>
#include <algorithm>

#include "core/base/version.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/common/theme.h"

namespace kinscope::ui {
namespace {

// Qt makes a drop-down list only as wide as its box, which cuts off the longer choices.
void widenToItsChoices(QWidget& popup, const QComboBox& box) {
  const QAbstractItemView& list = *box.view();
  const int bar =
      box.count() > box.maxVisibleItems() ? list.verticalScrollBar()->sizeHint().width() : 0;
  const QRect screen = popup.screen()->availableGeometry();
  QRect place = popup.geometry();
  place.setWidth(
      std::min(std::max(place.width(), list.sizeHintForColumn(0) + bar + 12), screen.width()));
  place.moveRight(std::min(place.right(), screen.right()));
  popup.setGeometry(place);
}

// Qt ticks an item without going to it, so that the arrows would go on from somewhere else.
void goToTickedItem(QListView& list, const QMouseEvent& press) {
  const QModelIndex item = list.indexAt(press.position().toPoint());
  if (!item.data(Qt::CheckStateRole).isValid() || press.modifiers() != Qt::NoModifier) return;
  QItemSelectionModel& selection = *list.selectionModel();
  selection.setCurrentIndex(item, selection.isSelected(item) ? QItemSelectionModel::NoUpdate
                                                             : QItemSelectionModel::ClearAndSelect);
}

class InputHabits : public QObject {
 public:
  using QObject::QObject;

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override {
    if (event->type() == QEvent::Show && watched->isWidgetType()) {
      auto* widget = static_cast<QWidget*>(watched);
      const auto* box = qobject_cast<QComboBox*>(watched->parent());
      if (box != nullptr && widget->windowType() == Qt::Popup) widenToItsChoices(*widget, *box);
    }
    if (event->type() == QEvent::MouseButtonPress) {
      auto* list = qobject_cast<QListView*>(watched->parent());
      if (list != nullptr && watched == list->viewport()) {
        goToTickedItem(*list, *static_cast<QMouseEvent*>(event));
      }
    }
    // Scrolling a form must not change the option that happens to pass under the pointer.
    if (event->type() == QEvent::Wheel && (qobject_cast<QComboBox*>(watched) != nullptr ||
                                           qobject_cast<QSlider*>(watched) != nullptr ||
                                           qobject_cast<QAbstractSpinBox*>(watched) != nullptr)) {
      event->ignore();
      return true;
    }
    // A field keeps Undo and Redo for itself only while it holds typing that is not yet entered.
    if (event->type() == QEvent::ShortcutOverride) {
      const auto* field = qobject_cast<QLineEdit*>(watched);
      const auto* key = static_cast<QKeyEvent*>(event);
      if (field == nullptr) return false;
      const bool typing = field->isModified() && !field->text().isEmpty();
      // On X11 a field would also take these three, which belong to the menus.
      const bool menuKey =
          key->modifiers() == Qt::ControlModifier &&
          (key->key() == Qt::Key_D || key->key() == Qt::Key_E || key->key() == Qt::Key_U);
      return menuKey ||
             (!typing && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo)));
    }
    return false;
  }
};

}  // namespace

void prepareApplication() {
  QApplication::setOrganizationName("kinscope");
  QApplication::setApplicationName("kinscope");
  QApplication::setApplicationVersion(qs(version()));
  QApplication::setDesktopFileName("kinscope");
  QApplication::setWindowIcon(QIcon(qsPath(resourceFolder() / "icons" / "kinscope.svg")));
  const bool darkDesktop = QApplication::palette().window().color().lightness() < 110;
  applyTheme(QSettings().value("dark", darkDesktop).toBool());
  qApp->installEventFilter(new InputHabits(qApp));
}

}  // namespace kinscope::ui
