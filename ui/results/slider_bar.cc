#include "ui/results/slider_bar.h"

#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {

SliderBar::SliderBar() : grid_(new QGridLayout(this)) {
  setObjectName("sliders");
  grid_->setContentsMargins(12, 5, 6, 5);
  grid_->setHorizontalSpacing(14);
  grid_->setVerticalSpacing(3);
  grid_->setColumnStretch(1, 1);
  hide();
}

void SliderBar::display(const std::vector<Line>& lines) {
  std::vector<std::string> keys;
  keys.reserve(lines.size());
  for (const Line& line : lines) keys.push_back(line.slider.option + line.slider.entry);
  if (std::exchange(keys_, keys) != keys) {
    clearLayout(grid_);
    rows_.clear();
    for (std::size_t i = 0; i < lines.size(); ++i) {
      QLabel* label = makeLabel({}, TextLook::Strong);
      label->setWordWrap(false);
      auto* number = new NumberSlider(lines[i].whole);
      number->setObjectName("slider " + qs(keys[i]));
      grid_->addWidget(label, static_cast<int>(i), 0);
      grid_->addWidget(number, static_cast<int>(i), 1);
      rows_.emplace_back(label, number);
      connect(number, &NumberSlider::moved, this,
              [this, i](double value) { emit moved(i, value); });
      connect(number, &NumberSlider::settled, this, &SliderBar::settled);
    }
  }
  for (std::size_t i = 0; i < lines.size(); ++i) {
    rows_[i].first->setText(qs(lines[i].slider.label));
    rows_[i].second->display(lines[i].slider);
  }
  setVisible(!lines.empty());
}

}  // namespace kinscope::ui
