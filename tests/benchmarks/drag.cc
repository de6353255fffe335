#include "tests/benchmarks/drag.h"

#include <QCoreApplication>

#include "core/base/error.h"
#include "ui/common/number_slider.h"
#include "ui/common/qt_text.h"
#include "ui/results/report_view.h"
#include "ui/shell/main_window.h"

namespace kinscope::bench {
namespace {

class PaintWatcher : public QObject {
 public:
  bool painted = false;

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override {
    painted |= event->type() == QEvent::Paint && watched->inherits("QCustomPlot");
    return false;
  }
};

template <typename Widget>
Widget& shownIn(const QWidget& window, const QString& name = {}) {
  for (Widget* widget : window.findChildren<Widget*>(name)) {
    if (widget->isVisible()) return *widget;
  }
  throw Error("The window shows no {} {}.", Widget::staticMetaObject.className(),
              name.toStdString());
}

}  // namespace

Measurement measureDrag(const std::filesystem::path& project, const std::string& option,
                        const std::vector<double>& values,
                        const std::function<Answers(const Report&)>& read) {
  ui::MainWindow window;
  window.resize(1280, 720);
  window.show();
  PaintWatcher watcher;
  QCoreApplication::instance()->installEventFilter(&watcher);
  QObject::connect(&window.worker(), &ui::Worker::finished, &watcher,
                   [&] { watcher.painted = false; });
  const auto awaitPaint = [&] {
    while (window.worker().busy()) QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    for (int round = 0; round < 100 && !watcher.painted; ++round) QCoreApplication::processEvents();
    if (!watcher.painted) throw Error("The window painted no figure.");
  };
  window.open(ui::qsPath(project));
  QCoreApplication::processEvents();
  awaitPaint();

  const auto& view = shownIn<ui::ReportView>(window);
  auto& slider = shownIn<ui::NumberSlider>(window, ui::qs("slider " + option));
  auto value = values.begin();
  return measure(static_cast<int>(values.size()), [&] {
    watcher.painted = false;
    emit slider.moved(*value++);
    awaitPaint();
    if (view.isStale()) throw Error("The analysis failed at {}.", value[-1]);
    return read(*view.report());
  });
}

}  // namespace kinscope::bench
