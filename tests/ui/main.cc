#include <QApplication>
#include <QTemporaryDir>

#include "tests/support/suite.h"
#include "ui/shell/application.h"

int main(int argc, char** argv) {
  // Neither a display nor the user's own settings are touched, here or in a program started here.
  const QTemporaryDir home;
  qputenv("QT_QPA_PLATFORM", "offscreen");
  for (const char* variable :
       {"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"}) {
    qputenv(variable, home.path().toLocal8Bit());
  }
  QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
  const QApplication application(argc, argv);
  kinscope::ui::prepareApplication();
  return kinscope::testing::runSuites(argc, argv);
}
