#include "ui/figures/figure_look.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "ui/common/qt_text.h"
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

FigureLook FigureLook::of(const FigureStyle& style, Scheme scheme, double fontPixels) {
  return {scheme, fontPixels, qs(style.title), style.legend, qs(style.font)};
}

QFont FigureLook::font(double relativeSize, bool bold) const {
  QFont font = productFont(fontPixels * relativeSize);
  if (!family.isEmpty()) font.setFamilies({family});
  if (bold) font.setWeight(family.isEmpty() ? QFont::Medium : QFont::Bold);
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
  const std::optional<QRgb> rgb = customRgb(color);
  if (!rgb) return QColor::fromRgb(kSeries[static_cast<int>(scheme)][static_cast<int>(color)]);
  const int grey = qGray(*rgb);
  if (scheme == Scheme::Grey) return {grey, grey, grey};
  const QRgb towardsWhite[] = {*rgb, 0xffffff};  // or a dark colour would vanish on a dark page
  return along(towardsWhite, scheme == Scheme::Dark ? (130 - grey) / 255.0 : 0);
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
  if (stroke == Stroke::LongDashed) pen.setDashPattern({11 / width, 3 / width});
  if (stroke == Stroke::DashDotted)
    pen.setDashPattern({9 / width, 2.3 / width, 1.9 / width, 2.3 / width});
  return pen;
}

QColor FigureLook::heat(double share, Color hue, bool diverging) const {
  constexpr QRgb kGreys[] = {0xf0f0f0, 0x202020};
  if (scheme == Scheme::Grey) return along(kGreys, share);
  const auto shadeOf = [](Color color, double depth) {
    const QColor full = FigureLook().color(color);
    // Whatever the hue, the lightness falls evenly, so that the scale survives a grey print.
    const QRgb stops[] = {0xffffff, full.rgb(), 0x000000};
    const double grey = 255 - 215 * depth, own = std::clamp(qGray(full.rgb()), 1, 254);
    return along(stops, grey > own ? (255 - grey) / (255 - own) / 2 : 1 - grey / own / 2);
  };
  if (!diverging) return shadeOf(hue, 0.06 + 0.94 * std::clamp(share, 0.0, 1.0));
  const Color opposite = hue == Color::Orange || hue == Color::Amber ? Color::Blue : Color::Orange;
  return shadeOf(share < 0.5 ? opposite : hue,
                 0.03 + 0.82 * std::min(std::abs(2 * share - 1), 1.0));
}

}  // namespace kinscope::ui
