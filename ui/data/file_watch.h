#pragma once

#include <QTimer>
#include <map>

#include "core/io/file_stamp.h"
#include "ui/document/document.h"

namespace kinscope::ui {

// Has the document announce a change when one of its files is written, removed or put back, so
// that what is on screen is asked for again. It polls, since network drives send no notice and many
// programs save by replacing the file.
class FileWatch : public QObject {
 public:
  explicit FileWatch(Document& document);

 private:
  struct Stamps {
    FileStamp announced;
    FileStamp latest;
  };

  void followProject();
  void poll();

  Document& document_;
  std::map<std::filesystem::path, Stamps> files_;
  QTimer timer_;
};

}  // namespace kinscope::ui
