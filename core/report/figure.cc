#include "core/report/figure.h"

#include <algorithm>
#include <cmath>

#include "core/report/figure_layers.h"

namespace kinscope {
namespace {

constexpr std::uint32_t kCustomColor = 1U << 24;

}  // namespace

Color seriesColor(std::size_t index) {
  return static_cast<Color>(index % static_cast<std::size_t>(Color::Grey));
}

Color customColor(std::uint32_t rgb) { return static_cast<Color>(kCustomColor | rgb); }

std::optional<std::uint32_t> customRgb(Color color) {
  const auto bits = static_cast<std::uint32_t>(color);
  return bits >= kCustomColor ? std::optional(bits - kCustomColor) : std::nullopt;
}

void shareColorRange(Figure& figure) {
  std::optional<ColorRange> all;
  const auto widen = [&](double value) {
    if (!std::isfinite(value)) return;
    all = all ? ColorRange{std::min(all->low, value), std::max(all->high, value)}
              : ColorRange{value, value};
  };
  forEachLayer(figure, [&](const ColorScaled auto& map) {
    for (const double value : map.values) {
      widen(value);
      if (map.diverging) widen(-value);
    }
  });
  forEachLayer(figure, [&](ColorScaled auto& map) { map.range = all; });
}

}  // namespace kinscope
