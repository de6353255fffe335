#include "core/stats/summary.h"

#include <algorithm>
#include <cmath>

namespace kinscope {
namespace {

double weightAt(std::span<const double> weights, std::size_t row) {
  return weights.empty() ? 1 : weights[row];
}

// The smallest of 1, 2, 5, 10, 20, ... times a power of ten that is at least `width`.
double roundWidth(double width) {
  const double power = std::pow(10.0, std::floor(std::log10(width)));
  for (const double step : {1.0, 2.0, 5.0}) {
    if (step * power >= width) return step * power;
  }
  return 10 * power;
}

}  // namespace

Summary summarize(std::span<const double> values, std::span<const double> weights) {
  Summary summary{.min = kInfinity, .max = -kInfinity};
  double total = 0;
  double sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (isMissing(values[i])) continue;
    ++summary.count;
    total += weightAt(weights, i);
    sum += weightAt(weights, i) * values[i];
    summary.min = std::min(summary.min, values[i]);
    summary.max = std::max(summary.max, values[i]);
  }
  if (summary.count == 0) return {};
  const double rough = std::clamp(sum / total, summary.min, summary.max);
  // A power of two changes no digit, and keeps the squares from overflowing or vanishing.
  const double size = std::clamp(std::max(-summary.min, summary.max), 1e-300, 1e300);
  const double scale = std::ldexp(1.0, -std::ilogb(size));
  double drift = 0;
  double squares = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (isMissing(values[i])) continue;
    const double deviation = scale * values[i] - scale * rough;
    drift += weightAt(weights, i) * deviation;
    squares += weightAt(weights, i) * deviation * deviation;
  }
  summary.mean = rough + drift / total / scale;
  const auto n = static_cast<double>(summary.count);
  const double variance = std::max(0.0, squares - drift * drift / total) / total;
  if (summary.count > 1) summary.sd = std::sqrt(variance * n / (n - 1)) / scale;
  return summary;
}

double correlation(std::span<const double> x, std::span<const double> y,
                   std::span<const double> weights) {
  double total = 0;
  double meanX = 0;
  double meanY = 0;
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double weight = weightAt(weights, i);
    if (isMissing(x[i]) || isMissing(y[i]) || weight == 0) continue;
    total += weight;
    const double dx = x[i] - meanX;
    const double dy = y[i] - meanY;
    meanX += dx * (weight / total);
    meanY += dy * (weight / total);
    xx += weight * dx * (x[i] - meanX);
    xy += weight * dx * (y[i] - meanY);
    yy += weight * dy * (y[i] - meanY);
  }
  if (!(xx > 0 && yy > 0)) return kMissing;
  return std::clamp(xy / std::sqrt(xx) / std::sqrt(yy), -1.0, 1.0);
}

std::vector<double> sortedValues(std::span<const double> values) {
  std::vector<double> sorted(values.begin(), values.end());
  std::erase_if(sorted, isMissing);
  std::sort(sorted.begin(), sorted.end());
  return sorted;
}

double quantileOfSorted(std::span<const double> sorted, double probability) {
  if (sorted.empty()) return kMissing;
  const double position = probability * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  const double share = position - static_cast<double>(below);
  return share == 0 ? sorted[below] : sorted[below] + share * (sorted[below + 1] - sorted[below]);
}

Histogram histogram(std::span<const double> values, int bins) {
  const Summary summary = summarize(values);
  const double range = summary.max - summary.min;
  if (!std::isfinite(range)) return {};
  const bool whole = std::all_of(values.begin(), values.end(), [](double value) {
    return isMissing(value) || value == std::floor(value);
  });
  Histogram result;
  if (range > 0) result.width = std::max(roundWidth(range / bins), whole ? 1.0 : 0.0);
  const double start = std::floor(summary.min / result.width) * result.width - (whole ? 0.5 : 0);
  const auto binOf = [&](double value) {
    return static_cast<std::size_t>(std::max(0.0, (value - start) / result.width));
  };
  result.counts.resize(binOf(summary.max) + 1);
  for (const double value : values) {
    if (!isMissing(value)) ++result.counts[binOf(value)];
  }
  for (std::size_t bin = 0; bin < result.counts.size(); ++bin) {
    result.centers.push_back(start + (static_cast<double>(bin) + 0.5) * result.width);
  }
  return result;
}

}  // namespace kinscope
