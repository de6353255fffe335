#include "ui/document/autosave.h"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/project/project_file.h"
#include "ui/common/qt_text.h"
#include "ui/common/resources.h"

namespace kinscope::ui {
namespace {

QDir autosaveFolder() {
  return QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) +
         "/kinscope/autosave";
}

// Beside a copy: the path of the file that it is a copy of, a zero byte and its checksum.
QString originFile(const QString& copy) { return copy + ".origin"; }

SavedFile originOf(const QString& copy) {
  QFile origin(originFile(copy));
  if (!origin.open(QIODevice::ReadOnly)) return {};
  const QByteArrayList parts = origin.readAll().split('\0');
  return {toPath(parts.value(0)), parts.value(1)};
}

void removeCopy(const QString& copy) {
  QFile::remove(copy);
  QFile::remove(originFile(copy));
}

}  // namespace

void Autosave::Orphan::discard() const { removeCopy(copy); }

Autosave::Autosave(Document& document)
    : document_(document),
      copy_(autosaveFolder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".kinscope")),
      lock_(copy_ + ".lock") {
  delay_.setSingleShot(true);
  delay_.setInterval(1000);
  const auto soon = [this] {
    if (!delay_.isActive()) delay_.start();
  };
  connect(&delay_, &QTimer::timeout, this, &Autosave::write);
  connect(&document, &Document::changed, this, soon);
  connect(&document, &Document::saved, this, &Autosave::write);
}

Autosave::~Autosave() { removeCopy(copy_); }

bool Autosave::write() {
  QString trouble;
  try {
    if (document_.isModified()) {
      autosaveFolder().mkpath(".");
      QFile::setPermissions(autosaveFolder().path(),
                            QFile::ReadOwner | QFile::WriteOwner | QFile::ExeOwner);
      if (!lock_.isLocked()) lock_.tryLock();
      writeAtomically(toPath(originFile(copy_)), pathText(document_.file()) + '\0' +
                                                     document_.savedFile().checksum.toStdString());
      saveProject(document_.project(), toPath(copy_), resourceFolder());
    } else {
      removeCopy(copy_);
      lock_.unlock();
    }
  } catch (const Error& error) {
    trouble = error.what();
  }
  if (std::exchange(trouble_, trouble) != trouble) emit troubleChanged(trouble);
  return trouble.isEmpty();
}

std::vector<Autosave::Orphan> Autosave::orphans() {
  std::vector<Orphan> found;
  for (const QFileInfo& copy :
       autosaveFolder().entryInfoList({"*.kinscope"}, QDir::Files, QDir::Time)) {
    auto lock = std::make_unique<QLockFile>(copy.filePath() + ".lock");
    lock->setStaleLockTime(0);  // stale only once its process is gone
    if (!lock->tryLock()) continue;
    found.push_back(
        {copy.filePath(), originOf(copy.filePath()), copy.lastModified(), std::move(lock)});
  }
  return found;
}

void Autosave::recover(const Orphan& orphan) {
  document_.replace(loadProject(toPath(orphan.copy), resourceFolder()), orphan.original, true);
  if (write()) orphan.discard();
}

}  // namespace kinscope::ui
