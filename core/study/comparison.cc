#include "core/study/comparison.h"

#include <algorithm>
#include <set>

namespace kinscope {

std::vector<TermName> focalNames(const Runs& runs, bool curves) {
  std::vector<TermName> names;
  std::set<std::string> seen;
  for (const Run& run : runs.all) {
    if (run.estimates() == nullptr) continue;
    for (const Quantity& quantity : run.estimates()->quantities) {
      if (!quantity.focal || quantity.place.has_value() != curves) continue;
      const TermName& name = quantity.place ? quantity.place->curve : quantity.name;
      if (seen.insert(name.key).second) names.push_back(name);
    }
  }
  return names;
}

std::vector<Index> curvePoints(const Estimates& estimates, const std::string& curve) {
  std::vector<std::pair<double, Index>> found;
  for (Index j = 0; j < estimates.size(); ++j) {
    const std::optional<Quantity::Place>& place = estimates.quantities[j].place;
    if (place && place->curve.key == curve) found.emplace_back(place->at, j);
  }
  std::sort(found.begin(), found.end());
  std::vector<Index> points(found.size());
  std::ranges::transform(found, points.begin(), [](const auto& one) { return one.second; });
  return points;
}

void addComparison(Report& report, const Runs& runs) {
  if (std::optional<Figure> figure = comparisonFigure(runs)) {
    // The comparison says all that a run's own plot of its estimates would.
    std::erase_if(report.figures, [](const Figure& own) {
      return own.name.starts_with("coefficients_") || own.name.starts_with("estimates_");
    });
    report.figures.insert(report.figures.begin(), std::move(*figure));
  }
  addEqualityTests(report, runs);
}

}  // namespace kinscope
