#include "ui/data/file_watch.h"

#include <QGuiApplication>

#include "core/io/fixed/find_codebook.h"
#include "core/project/analysis_files.h"

namespace kinscope::ui {

FileWatch::FileWatch(Document& document) : document_(document) {
  connect(&document, &Document::changed, this, &FileWatch::followProject);
  connect(&timer_, &QTimer::timeout, this, &FileWatch::poll);
  timer_.start(700);
}

void FileWatch::followProject() {
  std::map<std::filesystem::path, Stamps> files;
  const auto follow = [&](const std::filesystem::path& path) {
    if (files.insert(files_.extract(path)).inserted) return;
    const FileStamp stamp = FileStamp::of(path);
    files.try_emplace(path, Stamps{stamp, stamp});
  };
  for (const DataSet& data : document_.project().data) {
    const auto* file = std::get_if<FileSource>(&data.source);
    if (file == nullptr) continue;
    follow(file->path);
    for (const std::filesystem::path& path : possibleCodebooks(file->path, file->options))
      follow(path);
  }
  for (const AnalysisEntry& analysis : document_.project().analyses) {
    for (const std::filesystem::path& path : filesOf(analysis)) follow(path);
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
