#include "ui/common/resources.h"

#include <QCoreApplication>

#include "ui/common/qt_text.h"

namespace kinscope::ui {
namespace {

std::filesystem::path sharedFolder(const char* name) {
  return std::filesystem::weakly_canonical(toPath(QCoreApplication::applicationDirPath()) / ".." /
                                           "share" / "kinscope" / name);
}

}  // namespace

std::filesystem::path resourceFolder() { return sharedFolder("resources"); }

std::filesystem::path manualFolder() { return sharedFolder("docs"); }

}  // namespace kinscope::ui
