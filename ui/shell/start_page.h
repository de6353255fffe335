#pragma once

#include <QBoxLayout>
#include <QFrame>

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

 private:
  QWidget* makeGallery(const QString& folder);

  QWidget* recent_;
};

}  // namespace kinscope::ui
