#include "ui/data/file_watch.h"

#include <QGuiApplication>

namespace kinscope::ui {

FileWatch::FileWatch(Document& document) : document_(document) {
  connect(&document, &Document::changed, this, &FileWatch::followProject);
  connect(&timer_, &QTimer::timeout, this, &FileWatch::poll);
  timer_.start(700);
}

void FileWatch::followProject() {
  std::map<std::filesystem::path, Stamps> files;
  for (const DataSet& data : document_.project().data) {
    const auto* file = std::get_if<FileSource>(&data.source);
    if (file == nullptr || files.insert(files_.extract(file->path)).inserted) continue;
    const FileStamp stamp = FileStamp::of(file->path);
    files.try_emplace(file->path, Stamps{stamp, stamp});
  }
  files_ = std::move(files);
}

void FileWatch::poll() {
  // A dialog may be working with the tables as they are.
  if (QGuiApplication::modalWindow() != nullptr) return;
  bool changed = false;
  for (auto& [path, stamps] : files_) {
    const FileStamp now = FileStamp::of(path);
    const bool beingWritten = std::exchange(stamps.latest, now) != now;
    if (!beingWritten) changed |= std::exchange(stamps.announced, now) != now;
  }
  if (changed) emit document_.changed();
}

}  // namespace kinscope::ui
