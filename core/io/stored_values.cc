#include "core/io/stored_values.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "core/base/text.h"

namespace kinscope {

double asTyped(float stored) {
  static const std::array<double, 19> kPowers = [] {
    std::array<double, 19> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
    return powers;
  }();
  const double exact = stored, size = std::abs(exact);
  if (!(size < 1e6 && size > 1e-11)) return exact;
  if (exact == static_cast<std::int32_t>(exact)) return exact;
  std::size_t decimals = 0;
  while (size * kPowers[decimals] < 1e5) ++decimals;
  for (const double power : {kPowers[decimals], kPowers[decimals + 1]}) {  // 6 and 7 digits
    const double typed = std::rint(exact * power) / power;
    if (static_cast<float>(typed) == stored) return typed;
  }
  return exact;
}

void warnOfNestedColumns(const std::vector<std::string>& names, Remarks& remarks) {
  if (names.empty()) return;
  remarks.warnings.push_back(
      fmt::format("Left out {} not one number, date or text in each row, such as a list or a "
                  "nested record: {}.",
                  counted(names.size(), "column that is", "columns that are"), listed(names)));
}

}  // namespace kinscope
