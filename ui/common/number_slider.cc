#include "ui/common/number_slider.h"

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "ui/common/qt_text.h"
#include "ui/common/widgets.h"

namespace kinscope::ui {
namespace {

constexpr int kSliderSteps = 400;

}  // namespace

std::optional<double> typedNumber(QString text, bool whole) {
  text.replace(u'−', '-').remove(' ');
  text.replace(",", whole || text.contains('.') ? "" : ".");
  if (text.startsWith('+')) text.remove(0, 1);
  return parseNumber(text.toStdString());
}

NumberSlider::NumberSlider(bool whole)
    : whole_(whole), slider_(new QSlider(Qt::Horizontal)), field_(new QLineEdit) {
  slider_->setRange(0, kSliderSteps);
  slider_->setSingleStep(kSliderSteps / 100);
  slider_->setPageStep(kSliderSteps / 10);
  field_->setProperty("look", "number");
  field_->setAlignment(Qt::AlignRight);
  auto* row = makeRow(this, 8);
  row->addWidget(slider_, 1);
  row->addWidget(field_);
  setFocusProxy(slider_);

  connect(slider_, &QSlider::valueChanged, this, [this](int position) {
    showValue(valueAt(position));
    emit moved(setting_.value);
  });
  connect(slider_, &QSlider::sliderReleased, this, &NumberSlider::settled);
  connect(field_, &QLineEdit::editingFinished, this, [this] {
    if (!field_->isModified()) return;
    const std::optional<double> typed = typedNumber(field_->text(), whole_);
    showValue(typed.value_or(setting_.value));
    if (!typed) return;
    emit moved(*typed);
    emit settled();
  });
}

void NumberSlider::display(const Slider& setting) {
  if (slider_->isSliderDown()) return;
  setting_ = setting;
  slider_->setVisible(setting.max > setting.min);
  slider_->setAccessibleName(qs(setting.label));
  field_->setAccessibleName(qs(setting.label));
  const QSignalBlocker quiet(slider_);
  // Rounding must not pull the handle back from where a key has just put it.
  if (valueAt(slider_->value()) != setting.value) slider_->setValue(positionOf(setting.value));
  if (!field_->isModified()) showValue(setting.value);
}

void NumberSlider::showValue(double value) {
  setting_.value = value;
  const int digits = std::abs(value) < 1e4 ? 4 : 9;
  field_->setText(isMissing(value) ? "" : QString::number(value, 'g', digits));
}

double NumberSlider::valueAt(int position) const {
  const double low = setting_.min;
  const double high = setting_.max;
  const double share = 1.0 * position / kSliderSteps;
  const double value =
      setting_.logarithmic ? low * std::pow(high / low, share) : low + (high - low) * share;
  // A round number, about as fine as one step.
  const double size = setting_.logarithmic ? value : (high - low) / 2;
  if (!(size > 0)) return low;
  const int decimals = 2 - static_cast<int>(std::floor(std::log10(size)));
  const int shown = std::max(0, whole_ ? 0 : decimals);
  return std::clamp(QString::number(value, 'f', shown).toDouble(), low, high);
}

int NumberSlider::positionOf(double value) const {
  const double share = setting_.logarithmic
                           ? std::log(value / setting_.min) / std::log(setting_.max / setting_.min)
                           : (value - setting_.min) / (setting_.max - setting_.min);
  return isMissing(share) ? 0 : qRound(std::clamp(share, 0.0, 1.0) * kSliderSteps);
}

}  // namespace kinscope::ui
