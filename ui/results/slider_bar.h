#pragma once

#include <QFrame>
#include <QGridLayout>
#include <QLabel>

#include "ui/common/number_slider.h"

namespace kinscope::ui {

// Labelled sliders, one to a line. It is hidden while it has none.
class SliderBar : public QFrame {
  Q_OBJECT

 public:
  struct Line {
    Slider slider;
    bool whole = false;
  };

  SliderBar();
  void display(const std::vector<Line>& lines);

 signals:
  void moved(std::size_t index, double value);
  void settled();

 private:
  QGridLayout* grid_;
  std::vector<std::string> keys_;
  std::vector<std::pair<QLabel*, NumberSlider*>> rows_;
};

}  // namespace kinscope::ui
