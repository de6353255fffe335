#include "ui/figures/figure_look.h"

#include <algorithm>
#include <span>

#include "ui/common/theme.h"

namespace kinscope::ui {
namespace {

// By scheme, then in the order of Color.
constexpr QRgb kSeries[3][8] = {
    {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xe69f00, 0x7b838e, 0x1b2129},
    {0x56b4e9, 0xf58a3c, 0x2fc79b, 0xe09ac2, 0xa9dbf7, 0xf0c24b, 0x98a1ad, 0xe6e9ee},
    {0x111111, 0x666666, 0x3c3c3c, 0x909090, 0xb0b0b0, 0x505050, 0x858585, 0x000000}};

QColor along(std::span<const QRgb> stops, double share) {
  const double position = std::clamp(share, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
  const auto first = std::min(static_cast<std::size_t>(position), stops.size() - 2);
  const auto mix = [&](int (*channel)(QRgb)) {
    const double from = channel(stops[first]);
    return qRound(from +
                  (position - static_cast<double>(first)) * (channel(stops[first + 1]) - from));
  };
  return {mix(qRed), mix(qGreen), mix(qBlue)};
}

}  // namespace

QFont FigureLook::font(double relativeSize, bool bold) const {
  QFont font = productFont(fontPixels * relativeSize);
  if (bold) font.setWeight(QFont::Medium);
  if (fontPixels > 16) font.setHintingPreference(QFont::PreferNoHinting);
  return font;
}

QColor FigureLook::background() const {
  return scheme == Scheme::Dark ? theme().page : QColor(Qt::white);
}

QColor FigureLook::grid() const {
  return QColor::fromRgb(scheme == Scheme::Dark ? 0x2b3038 : 0xebebeb);
}

QColor FigureLook::color(Color color) const {
  return QColor::fromRgb(kSeries[static_cast<int>(scheme)][static_cast<int>(color)]);
}

QColor FigureLook::faded(Color color, double opacity) const {
  QColor result = this->color(color);
  result.setAlphaF(static_cast<float>(opacity * (scheme == Scheme::Dark ? 1.25 : 1)));
  return result;
}

QPen FigureLook::pen(Color color, double width, Stroke stroke) const {
  QPen pen(this->color(color), width * unit(), Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
  if (stroke == Stroke::Dashed) pen.setDashPattern({5 / width, 3.5 / width});
  if (stroke == Stroke::Dotted) pen.setDashPattern({1.6 / width, 2.4 / width});
  return pen;
}

QPen FigureLook::seriesPen(const Line& line) const {
  QPen result = pen(line.color, line.thin ? 1.1 : 1.9, line.stroke);
  if (scheme != Scheme::Grey || line.stroke != Stroke::Solid) return result;
  if (line.color == Color::Orange) result.setDashPattern({6, 1.5});
  if (line.color == Color::Green) result.setDashPattern({5, 1.2, 1, 1.2});
  return result;
}

QColor FigureLook::heat(double share, bool diverging) const {
  constexpr QRgb kBlues[] = {0xf2f7fc, 0xa6cde8, 0x3d93c7, 0x075a93, 0x082f54};
  constexpr QRgb kOrangeToBlue[] = {0x9c3f00, 0xeb9a5c, 0xf7f7f7, 0x6fb0d9, 0x075a93};
  constexpr QRgb kGreys[] = {0xf5f5f5, 0x202020};
  if (scheme == Scheme::Grey) return along(kGreys, share);
  return along(diverging ? kOrangeToBlue : kBlues, share);
}

}  // namespace kinscope::ui
