#include <QApplication>
#include <QLoggingCategory>
#include <QTimer>
#include <memory>
#include <string>
#include <vector>

#include "app/commands.h"
#include "app/printer.h"
#include "core/base/allocator.h"
#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/version.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"
#include "ui/shell/application.h"
#include "ui/shell/main_window.h"

namespace kinscope::app {
namespace {

struct Call {
  std::vector<std::string> words;
  Output output;
  bool help = false;
  bool version = false;
};

Call parseCall(const std::vector<std::string>& arguments) {
  Call call;
  for (auto word = arguments.begin(); word != arguments.end(); ++word) {
    if (*word == "--json") {
      call.output.json = true;
    } else if (*word == "--out") {
      if (++word == arguments.end()) throw Error("--out needs a folder.");
      call.output.folder = pathFromText(*word);
    } else if (word->starts_with("--out=")) {
      call.output.folder = pathFromText(word->substr(word->find('=') + 1));
    } else if (*word == "--help" || *word == "-h") {
      call.help = true;
    } else if (*word == "--version") {
      call.version = true;
    } else if (word->starts_with("-")) {
      throw Error("There is no flag {}.\n{}", *word, usageText());
    } else {
      call.words.push_back(*word);
    }
  }
  return call;
}

bool hasDisplay() {
#if defined(Q_OS_UNIX) && !defined(Q_OS_MACOS)
  return !qEnvironmentVariableIsEmpty("DISPLAY") ||
         !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
         !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
#else
  return true;
#endif
}

int openWindow(const std::string& file, char** program) {
  if (!hasDisplay()) throw Error("There is no display for the window.\n{}", usageText());
  // Unless the session says that it is Wayland's, Qt would try X11 alone, and abort.
  if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM") && qEnvironmentVariableIsEmpty("DISPLAY") &&
      !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY")) {
    qputenv("QT_QPA_PLATFORM", "wayland");
  }
  int count = 1;
  const QApplication application(count, program);
  if (const std::filesystem::path folder = ui::resourceFolder(); !is_directory(folder)) {
    throw Error("The folder {} is missing. Move the program only together with its “share” folder.",
                inQuotes(pathText(folder)));
  }
  ui::prepareApplication();
  ui::MainWindow window;
  window.show();
  QTimer::singleShot(0, &window, [&] { window.start(ui::qs(file)); });
  return QApplication::exec();
}

// Only figures need the widgets, and they are drawn off screen even where there is a display.
std::unique_ptr<QCoreApplication> startWithoutWindow(const Output& output, char** program) {
  static int count = 1;
  if (!output.folder) return std::make_unique<QCoreApplication>(count, program);
  qputenv("QT_QPA_PLATFORM", "offscreen");
  QLoggingCategory::setFilterRules("default.warning=false");  // about a desktop that is not used
  return std::make_unique<QApplication>(count, program);
}

int dispatch(const Call& call, char** program) {
  const std::vector<std::string>& words = call.words;
  if (call.version) {
    fmt::print("kinscope {}\n", version());
    return kSuccess;
  }
  const std::string command = words.empty() ? "" : words.front();
  if (call.help) return helpCommand("");
  if (command == "help" && words.size() <= 2) return helpCommand(words.size() == 2 ? words[1] : "");
  if (command == "run" || command == "describe") {
    if (words.size() != 2) throw Error("{} takes one file.\n{}", command, usageText());
    const auto application = startWithoutWindow(call.output, program);
    return (command == "run" ? runCommand : describeCommand)(pathFromText(words[1]), call.output);
  }
  if (words.size() > 1 || call.output.json || call.output.folder) {
    throw Error("That is not a call that Kinscope knows.\n{}", usageText());
  }
  return openWindow(command, program);
}

}  // namespace
}  // namespace kinscope::app

int main(int argc, char** argv) {
  using namespace kinscope::app;
  kinscope::keepFreedMemory();
  try {
    return dispatch(parseCall({argv + 1, argv + argc}), argv);
  } catch (const std::exception& error) {
    Printer::complain(error.what());
    return kWrongCall;
  }
}
