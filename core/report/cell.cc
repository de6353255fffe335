#include "core/report/cell.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace kinscope {
namespace {

std::string fixedText(double magnitude, int decimals) {
  std::string text = fmt::format("{:.{}f}", magnitude, decimals);
  for (std::size_t end = std::min(text.find('.'), text.size()); end > 3; end -= 3) {
    text.insert(end - 3, ",");
  }
  return text;
}

std::string automaticText(double magnitude) {
  if (magnitude >= 1e12 || (magnitude > 0 && magnitude < 1e-6)) {
    return fmt::format("{:.2e}", magnitude);
  }
  if (magnitude >= 1e5) return fixedText(magnitude, 0);
  if (magnitude >= 1e4) return fixedText(magnitude, 1);
  if (magnitude >= 0.01 || magnitude == 0) return fixedText(magnitude, 3);
  return fixedText(magnitude, 1 - static_cast<int>(std::floor(std::log10(magnitude))));
}

std::string magnitudeText(double magnitude, Format format) {
  if (std::isinf(magnitude)) return "∞";
  switch (format.style) {
    case Format::Style::Fixed:
      if (magnitude < 1e15) return fixedText(magnitude, format.decimals);
      break;
    case Format::Style::Exact:
      if (magnitude >= 1e5 && magnitude < 1e15) return fmt::format("{:.0f}", magnitude);
      return fmt::format("{:.6g}", magnitude);
    case Format::Style::PValue:
      return magnitude < 0.001 ? "<0.001" : fixedText(magnitude, 3);
    case Format::Style::Automatic:
      break;
  }
  return automaticText(magnitude);
}

}  // namespace

std::string formatNumber(double number, Format format) {
  if (isMissing(number)) return "–";
  const std::string text = magnitudeText(std::abs(number), format);
  const bool roundsToZero = text.find_first_not_of("0.") == std::string::npos;
  return number < 0 && !roundsToZero ? "−" + text : text;
}

std::string formatCell(const Cell& cell, Format format) {
  if (cell.isWithheld()) return "×";
  return cell.isText() ? cell.label() : formatNumber(cell.number(), format);
}

std::string percentText(double share) { return fmt::format("{:.4g}%", 100 * share); }

}  // namespace kinscope
