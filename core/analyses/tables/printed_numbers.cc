#include "core/analyses/tables/printed_numbers.h"

#include <algorithm>
#include <cmath>

namespace kinscope {
namespace {

constexpr int kMostDecimals = 9;  // past which a number is written with an exponent

int decimalsForTwoDigits(double number) {
  if (number == 0 || !std::isfinite(number)) return 0;
  return 1 - static_cast<int>(std::floor(std::log10(std::abs(number))));
}

int decimalsToShow(double number, int decimals) {
  const bool lost =
      formatNumber(number, Format::fixed(decimals)).find_first_not_of("0.") == std::string::npos;
  return lost ? std::max(decimals, decimalsForTwoDigits(number)) : decimals;
}

std::string withDecimals(double number, int decimals) {
  return formatNumber(number, decimals > kMostDecimals ? Format() : Format::fixed(decimals));
}

}  // namespace

std::string visibleNumber(double number, Format format) {
  if (format.style != Format::Style::Fixed) return formatNumber(number, format);
  return withDecimals(number, decimalsToShow(number, format.decimals));
}

PrintedEstimate printEstimate(double estimate, double error, int decimals) {
  // Such as the mean of a standardised variable, this is rounding noise.
  if (std::isfinite(error) && std::abs(estimate) < 1e-10 * error) estimate = 0;
  const int forError = decimalsToShow(error, decimals);
  const int forEstimate = std::max(decimalsToShow(estimate, decimals), forError);
  if (isMissing(error)) return {withDecimals(estimate, forEstimate)};
  const int keptUp = std::clamp(decimalsForTwoDigits(error), forError, forEstimate);
  return {withDecimals(estimate, forEstimate), "(" + withDecimals(error, keptUp) + ")"};
}

std::string starsFor(double p, const std::vector<double>& levels) {
  std::string stars(std::ranges::count_if(levels, [&](double level) { return p < level; }), '*');
  return stars;
}

}  // namespace kinscope
