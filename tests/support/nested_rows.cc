#include "tests/support/nested_rows.h"

#include <cmath>
#include <functional>
#include <string>

namespace kinscope::testing {

Table nestedRows(const NestedPlan& plan, Random& random) {
  const auto effect = [&](double variance) {
    const double z = random.normal(), spread = plan.skew * plan.skew;
    const double standard =
        plan.skew > 0 ? std::expm1(plan.skew * z - spread / 2) / std::sqrt(std::expm1(spread)) : z;
    return std::sqrt(variance) * standard;
  };
  const std::size_t depth = plan.levels.size();
  std::vector<std::vector<double>> ids(depth);
  std::vector<double> current(depth), x, y;
  const auto addRows = [&](double effects) {
    const double common = random.normal();
    for (auto rows = 1 + random.below(plan.mostRows); rows > 0; --rows) {
      for (std::size_t l = 0; l < depth; ++l) ids[l].push_back(current[l]);
      x.push_back(std::sqrt(0.5) * (common + random.normal()));
      y.push_back(plan.slope * x.back() + effects + effect(plan.own));
    }
  };
  const std::function<void(std::size_t, double)> addGroups = [&](std::size_t l, double effects) {
    if (l == depth) return addRows(effects);
    const auto most = static_cast<std::size_t>(plan.levels[l].groups);
    for (auto groups = l == 0 ? most : 1 + random.below(most); groups > 0; --groups) {
      addGroups(l + 1, effects + effect(plan.levels[l].variance));
      ++current[l];
    }
  };
  addGroups(0, 0);
  Table table;
  for (std::size_t l = 0; l < depth; ++l) {
    table.set(Column::numeric("level" + std::to_string(l + 1), std::move(ids[l])));
  }
  table.set(Column::numeric("x", std::move(x)));
  table.set(Column::numeric("y", std::move(y)));
  return table;
}

}  // namespace kinscope::testing
