#include "core/prepare/column_profile.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/text.h"
#include "core/prepare/columns.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

constexpr int kProfileBars = 24;

void profileText(const Categories& text, ColumnProfile& profile) {
  std::vector<double> counts(text.count());
  for (const Code code : text.codes) {
    if (code != kMissingCode) ++counts[code];
  }
  std::vector<std::size_t> codes(counts.size());
  std::iota(codes.begin(), codes.end(), 0);
  std::erase_if(codes, [&](std::size_t code) { return counts[code] == 0; });
  const std::size_t shown = std::min<std::size_t>(codes.size(), kProfileBars);
  std::ranges::partial_sort(codes, codes.begin() + static_cast<std::ptrdiff_t>(shown), {},
                            [&](std::size_t code) { return std::pair(-counts[code], code); });
  profile.values = counted(codes.size(), "value");
  for (std::size_t i = 0; i < shown; ++i) {
    profile.bars.push_back(counts[codes[i]]);
    if (i < 5) profile.values += (i == 0 ? ": " : ", ") + text.labels[codes[i]];
  }
  if (shown > 5) profile.values += ", …";
}

std::string endText(const Column& column, double value) {
  if (column.type() == ColumnType::Date) return dateText(std::floor(value));
  const std::string number =
      std::abs(value) < 1e15 && (value == std::floor(value) || std::abs(value) >= 1000)
          ? fmt::format("{:.0f}", value)
          : fmt::format("{:.4g}", value);
  const auto label = column.labels().values.find(value);
  return label == column.labels().values.end() ? number : number + " (" + label->second + ")";
}

}  // namespace

ColumnProfile profileOf(const Column& column) {
  ColumnProfile profile{missingRows(column)};
  if (profile.missing == column.size()) return profile;
  if (column.isText()) {
    profileText(column.texts(), profile);
    return profile;
  }
  const Summary summary = summarize(column.numbers());
  profile.bars = histogram(column.numbers(), kProfileBars).counts;
  profile.values = summary.min == summary.max
                       ? "Always " + endText(column, summary.min)
                       : endText(column, summary.min) + " to " + endText(column, summary.max);
  return profile;
}

}  // namespace kinscope
