#include "ui/figures/axis_style.h"

#include <qcustomplot.h>

#include <algorithm>
#include <cmath>

#include "core/report/cell.h"
#include "ui/common/qt_text.h"

namespace kinscope::ui {
namespace {

// Round ticks, all with the same number of decimals.
class RoundTicker : public QCPAxisTicker {
 public:
  RoundTicker(const Axis& axis, double count)
      : whole_(axis.wholeNumbers), logarithmic_(axis.logarithmic), count_(count) {}

 protected:
  double getTickStep(const QCPRange& range) override {
    const double wanted = range.size() / count_;
    const double power = std::pow(10.0, std::floor(std::log10(wanted)));
    const double ratio = wanted / power;
    step_ = power * (ratio < 1.4 ? 1 : ratio < 3.2 ? 2 : ratio < 7 ? 5 : 10);
    if (whole_) step_ = std::max(step_, 1.0);
    largest_ = std::max(std::abs(range.lower), std::abs(range.upper));
    return step_;
  }

  QVector<double> createTickVector(double step, const QCPRange& range) override {
    if (!logarithmic_ || range.upper < 4 * range.lower) {
      return QCPAxisTicker::createTickVector(step, range);
    }
    const double decades = std::log10(range.upper / range.lower);
    const int stride = std::max(1, static_cast<int>(decades / count_));
    QVector<double> ticks;
    for (int power = static_cast<int>(std::floor(std::log10(range.lower)));
         std::pow(10.0, power) <= range.upper; power += stride) {
      for (const double multiple : {1.0, 2.0, 5.0}) {
        if (multiple == 1 || decades < count_ / 2) ticks.append(multiple * std::pow(10.0, power));
      }
    }
    return ticks;
  }

  int getSubTickCount(double) override { return 0; }

  QString getTickLabel(double tick, const QLocale&, QChar, int) override {
    const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step_) + 1e-9)));
    if (logarithmic_ || decimals > 7 || largest_ >= 1e12) {
      return qs(formatNumber(tick, Format::exact()));
    }
    QString text = qs(formatNumber(tick, Format::fixed(decimals)));
    return largest_ < 1e4 ? text.remove(',') : text;  // years have no separator
  }

 private:
  bool whole_, logarithmic_;
  double count_;
  double step_ = 1, largest_ = 1;
};

void labelCategories(QCPAxis& drawn, const Axis& axis, const FigureLook& look, AxisRoom room) {
  const bool across = drawn.orientation() == Qt::Horizontal;
  const double slot = room.along / static_cast<double>(axis.categories.size());
  const double scale = across ? 1 : std::clamp(slot / (1.15 * look.fontPixels), 0.6, 1.0);
  const QFont font = look.font(scale);
  const QFontMetricsF metrics(font);
  const bool slanted =
      across && std::any_of(axis.categories.begin(), axis.categories.end(), [&](const auto& name) {
        return metrics.size(0, wrappedTo(qs(name), font, 0.9 * slot)).width() > 0.92 * slot;
      });
  // Where even small labels would collide, only every second, third, ... is written.
  const double needed = across && !slanted ? 0 : metrics.height() * (slanted ? 1.2 : 0.85);
  const auto stride = static_cast<std::size_t>(std::max(1.0, std::ceil(needed / slot)));
  const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
  for (std::size_t i = 0; i < axis.categories.size(); i += stride) {
    QString name = qs(axis.categories[i]);
    if (across && !slanted) {
      name = wrappedTo(name, font, 0.9 * slot);
    } else if (!across && slot > 2.2 * metrics.height()) {
      name = wrappedTo(name, font, room.across);
    } else {
      name = metrics.elidedText(name, Qt::ElideMiddle, room.across);
    }
    ticker->addTick(static_cast<double>(i), name);
  }
  drawn.setTicker(ticker);
  drawn.setTickLabelFont(font);
  drawn.setTickLabelRotation(slanted ? -45 : 0);
  drawn.setRangeReversed(!across);
}

}  // namespace

QString wrappedTo(const QString& text, const QFont& font, double width) {
  const QFontMetricsF metrics(font);
  if (!text.contains(' ') || metrics.horizontalAdvance(text) <= width) return text;
  QStringList lines;
  for (const QString& word : text.split(' ')) {
    if (lines.isEmpty() || metrics.horizontalAdvance(lines.back() + ' ' + word) > width) {
      lines.append(word);
    } else {
      lines.back() += ' ' + word;
    }
  }
  return lines.join('\n');
}

void styleAxis(QCPAxis& drawn, const Axis& axis, const FigureLook& look, AxisRoom room) {
  const bool across = drawn.orientation() == Qt::Horizontal;
  QPen rule = look.pen(Color::Ink, 0.8);
  rule.setCapStyle(Qt::SquareCap);
  drawn.setVisible(!axis.hidden);
  drawn.setBasePen(rule);
  drawn.setTickPen(rule);
  drawn.setTickLength(0, look.pixels(3.5));
  drawn.setSubTicks(false);
  drawn.setPadding(look.pixels(2));
  drawn.setTickLabelPadding(look.pixels(across ? 3 : 4));
  drawn.setTickLabelFont(look.font());
  drawn.setTickLabelColor(look.ink());
  drawn.setLabelPadding(look.pixels(across ? 5 : 7));
  drawn.setLabelFont(look.font());
  drawn.setLabelColor(look.ink());
  drawn.setLabel(wrappedTo(qs(axis.title), look.font(), room.along));
  drawn.setScaleType(axis.logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
  drawn.grid()->setPen(QPen(look.grid(), 0.8 * look.unit()));
  drawn.grid()->setZeroLinePen(Qt::NoPen);
  if (!axis.categories.empty()) return labelCategories(drawn, axis, look, room);
  QFont digits = look.font();
  digits.setStyleStrategy(QFont::PreferNoShaping);  // they need none, and it is slow
  drawn.setTickLabelFont(digits);
  // Even a short axis has a few ticks, unless their numbers would touch.
  const double fewest = std::clamp(room.along / (1.6 * look.fontPixels), 1.0, 2.2);
  const double count = std::clamp(room.along / look.pixels(across ? 72 : 42), fewest, 9.0);
  drawn.setTicker(QSharedPointer<RoundTicker>::create(axis, count));
}

}  // namespace kinscope::ui
