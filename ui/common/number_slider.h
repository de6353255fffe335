#pragma once

#include <QLineEdit>
#include <QSlider>
#include <optional>

#include "core/report/report.h"

namespace kinscope::ui {

// A number as someone types it, with a decimal point or comma and either kind of minus. In a whole
// number, commas separate thousands.
std::optional<double> typedNumber(QString text, bool whole = false);

// A slider with a number field. The field also takes values beyond the slider's range.
class NumberSlider : public QWidget {
  Q_OBJECT

 public:
  explicit NumberSlider(bool whole = false);

  // While the user drags or types, the widget keeps what the user is doing.
  void display(const Slider& setting);

 signals:
  void moved(double value);
  // The end of a drag or an entry: the next move is a new step of undo.
  void settled();

 private:
  double valueAt(int position) const;
  int positionOf(double value) const;
  void showValue(double value);

  bool whole_;
  Slider setting_;
  QSlider* slider_;
  QLineEdit* field_;
};

}  // namespace kinscope::ui
