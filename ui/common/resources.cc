#include "ui/common/resources.h"

#include <QCoreApplication>
#include <QFile>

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

QByteArray resourceBytes(const QString& name) {
  QFile file(qsPath(resourceFolder()) + "/" + name);
  return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

}  // namespace kinscope::ui
