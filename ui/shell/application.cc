#include "ui/shell/application.h"

#include <QAbstractSpinBox>
#include <QApplication>
#include <QComboBox>
#include <QKeyEvent>
#include <QLineEdit>
#include <QSettings>
#include <QSlider>

#include "core/base/version.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/common/theme.h"

namespace kinscope::ui {
namespace {

class InputHabits : public QObject {
 public:
  using QObject::QObject;

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override {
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
