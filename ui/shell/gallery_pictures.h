#pragma once

#include <QImage>
#include <QTimer>
#include <deque>
#include <map>
#include <memory>

#include "ui/document/worker.h"

namespace kinscope::ui {

// An example or a lesson that comes with the program.
struct GalleryItem {
  QString file;
  Project project;
};

// The picture of what an example opens on: its main figure, or else its first table.
//
// Each is drawn from a real run, so it cannot go stale. An example runs in the background when its
// card first comes into view, and its picture is kept on disk until the program or the example
// changes.
class GalleryPictures : public QObject {
  Q_OBJECT

 public:
  static constexpr QSize kSize{274, 142};

  GalleryPictures();

  // In the current theme, for a screen of that pixel ratio. Null until drawn(), or if it fails.
  QImage pictureOf(const GalleryItem& item, double ratio);
  // Drops all work, until a picture is asked for again.
  void pause();

 signals:
  void drawn();

 private:
  struct Wanted {
    GalleryItem item;
    double ratio;
  };

  void runNext();
  void receive(const Outcome& outcome);

  std::map<QString, QImage> pictures_;  // by the name of its file in the cache
  std::deque<Wanted> waiting_;          // the first is the one that runs
  std::unique_ptr<Worker> worker_;
  QTimer idle_;
};

}  // namespace kinscope::ui
