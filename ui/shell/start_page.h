#pragma once

#include <QFrame>

#include "ui/shell/gallery_pictures.h"

namespace kinscope::ui {

// Open data, recent projects, and the gallery of examples and lessons.
class StartPage : public QFrame {
  Q_OBJECT

 public:
  StartPage();

 signals:
  void dataWanted();
  void projectWanted();
  void projectChosen(const QString& file);

 protected:
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;

 private:
  QWidget* makeExamples();
  QWidget* makeGallery(const std::vector<GalleryItem>& items);

  QWidget* recent_;
  GalleryPictures pictures_;
};

}  // namespace kinscope::ui
