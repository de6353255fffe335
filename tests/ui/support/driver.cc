#include "tests/ui/support/driver.h"

#include <QAbstractItemView>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QMessageBox>
#include <QTest>
#include <QTimer>

#include "ui/common/qt_text.h"
#include "ui/results/report_view.h"
#include "ui/shell/item_list.h"

namespace kinscope::testing {

void click(QWidget* widget) { QTest::mouseClick(widget, Qt::LeftButton); }

void typeInto(QWidget* field, const QString& text) {
  field->setFocus();
  QTest::keyClick(field, Qt::Key_A, Qt::ControlModifier);
  QTest::keyClicks(field, text);
  QTest::keyClick(field, Qt::Key_Return);
}

Driver::Driver() {
  window_.resize(1280, 720);
  window_.show();
  window_.activateWindow();
  QVERIFY(QTest::qWaitForWindowActive(&window_));
  startTimer(5);
}

void Driver::timerEvent(QTimerEvent*) {
  auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
  if (dialog == nullptr || dialog->objectName() == "wait" || dialog->property("met").toBool())
    return;
  dialog->setProperty("met", true);
  if (answers_.empty()) {
    const auto* box = qobject_cast<QMessageBox*>(dialog);
    const QString what = box != nullptr ? box->text() : dialog->windowTitle();
    dialog->reject();
    QFAIL(qPrintable("An unexpected dialog: " + what));
  }
  // Not from this timer, which must go on to meet any dialog that the answer opens.
  QTimer::singleShot(0, dialog, [dialog, answer = answers_.front()] { answer(*dialog); });
  answers_.pop_front();
}

void Driver::expectDialog(std::function<void(QDialog&)> answer) {
  answers_.push_back(std::move(answer));
}

void Driver::expectFileDialog(const std::filesystem::path& file) {
  expectDialog([file](QDialog& dialog) {
    child<QLineEdit>(dialog, "fileNameEdit")->setText(ui::qsPath(file));
    dialog.accept();
  });
}

void Driver::expectMessage(int button) {
  expectDialog([this, button](QDialog& dialog) {
    auto& box = dynamic_cast<QMessageBox&>(dialog);
    message_ = box.text().toStdString();
    click(box.button(static_cast<QMessageBox::StandardButton>(button)));
  });
}

void Driver::trigger(const QString& text) {
  for (const QMenu* menu : window_.findChildren<QMenu*>()) {
    for (QAction* action : menu->actions()) {
      if (action->isEnabled() && action->text().remove('&').startsWith(text))
        return action->trigger();
    }
  }
  throw std::runtime_error("There is no enabled menu item " + text.toStdString());
}

void Driver::addAnalysis(const QString& kind) {
  expectDialog([kind](QDialog& dialog) {
    auto* list = child<QListWidget>(dialog);
    for (int row = 0; row < list->count(); ++row) {
      if (ui::ItemList::keyOf(list->item(row)) == kind) list->setCurrentRow(row);
    }
    QTest::keyClick(list, Qt::Key_Return);
  });
  trigger("New analysis");
  settle();
}

void Driver::assign(const QString& option, const QString& variable) {
  typeInto(child<QLineEdit>(*child<QWidget>(window_, option)), variable);
  settle();
}

void Driver::choose(const QString& option, const QString& label) {
  auto* box = child<QComboBox>(*child<QWidget>(window_, option));
  const int wanted = box->findText(label);
  if (wanted < 0) throw std::runtime_error("There is no choice " + label.toStdString());
  box->showPopup();
  box->view()->setCurrentIndex(box->model()->index(wanted, 0));
  QTest::keyClick(box->view(), Qt::Key_Return);
  settle();
}

void Driver::settle() {
  QCoreApplication::processEvents();
  QVERIFY(QTest::qWaitFor([this] { return !window_.worker().busy(); }, 300000));
  QCoreApplication::processEvents();
}

const Report* Driver::report() {
  settle();
  const auto* view = child<ui::ReportView>(window_);
  return view->isStale() ? nullptr : view->report();
}

std::string Driver::notice() {
  settle();
  return static_cast<ui::Notice*>(child<QFrame>(window_, "notice"))->message().toStdString();
}

}  // namespace kinscope::testing
