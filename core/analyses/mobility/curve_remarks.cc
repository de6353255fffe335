#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "core/analyses/mobility/curve_report.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

using PointTest = std::function<bool(const CurvePoint&)>;

// "at 3 to 5 and 20" or "at 12 of 400 points"; empty if no point passes.
std::string placesWhere(const FittedCurve& curve, const PointTest& passes,
                        const char* everywhere = "at every point") {
  const std::vector<CurvePoint>& points = curve.points;
  const auto count = std::count_if(points.begin(), points.end(), passes);
  if (count == 0) return {};
  if (count == std::ssize(points) && count > 1) return everywhere;
  if (curve.isSurface()) return fmt::format("at {} of {} points", count, points.size());
  std::vector<std::string> runs;
  for (auto first = std::find_if(points.begin(), points.end(), passes); first != points.end();) {
    const auto last = std::find_if_not(first, points.end(), passes);
    runs.push_back(formatNumber(first->at[0], Format::exact()));
    if (last - first > 1) runs.back() += " to " + formatNumber(last[-1].at[0], Format::exact());
    first = std::find_if(last, points.end(), passes);
  }
  return "at " + listed(runs, "and", 6);
}

std::string gapCause(Gap gap, const CurveSamples& samples) {
  if (gap == Gap::FewRows) return "the window holds too few usable rows or a single cluster";
  if (gap == Gap::OneValue) {
    return samples.by.size() == 2
               ? "the two variables do not both vary within the window"
               : fmt::format("the window holds a single value of {}", inQuotes(samples.by[0].key));
  }
  return "the regressors are collinear within the window, or the instruments do not move them";
}

std::vector<std::string> curveWarnings(const FittedCurve& curve) {
  std::vector<std::string> warnings;
  for (const Gap gap : {Gap::FewRows, Gap::OneValue, Gap::Unidentified}) {
    const std::string places = placesWhere(
        curve, [&](const CurvePoint& point) { return point.gap == gap; }, "at any point");
    if (places.empty()) continue;
    warnings.push_back(fmt::format("There is no estimate {}: {}. A wider bandwidth may help.",
                                   places, gapCause(gap, curve.samples())));
  }
  const std::string weak = placesWhere(curve, [](const CurvePoint& point) {
    return std::any_of(point.coefficients.begin(), point.coefficients.end(),
                       [](const LocalCoefficient& b) { return b.firstStageF < 10; });
  });
  if (!weak.empty()) {
    warnings.push_back(fmt::format(
        "The instruments are weak (local first-stage F below 10) {}. The estimate may be biased "
        "there, and its interval too narrow. A wider bandwidth gives each point more rows.",
        weak));
  }
  const std::string exact = placesWhere(curve, [&](const CurvePoint& point) {
    return curve.samples().instrumented && point.gap == Gap::None &&
           std::any_of(point.coefficients.begin(),
                       point.coefficients.begin() + std::ssize(curve.samples().regressors),
                       [](const LocalCoefficient& b) { return isMissing(b.firstStageF); });
  });
  if (!exact.empty()) {
    warnings.push_back(fmt::format(
        "A local first-stage F is empty {}: the instruments predict a regressor exactly, so its "
        "measurement error is not corrected.",
        exact));
  }
  if (curve.prepared->constant.gap != Gap::None) {
    warnings.emplace_back(
        "There is no constant estimate either, so even the whole sample does not identify the "
        "effect. Check the regressors and instruments.");
  }
  if (curve.validation != nullptr && curve.validation->atEdge) {
    const bool widest = curve.validation->best == curve.validation->bandwidths.back();
    warnings.push_back(
        fmt::format("The cross-validation criterion is lowest at the edge of its range, at the {}.",
                    widest ? "widest bandwidth: the data show no more than a straight line"
                           : "narrowest usable bandwidth, which is likely to be too rough"));
  }
  if (std::any_of(curve.bands.begin(), curve.bands.end(),
                  [](const UniformBand& band) { return isMissing(band.flatP); })) {
    warnings.emplace_back("The flatness test is empty: it needs two points with an estimate.");
  }
  return warnings;
}

std::string leftOutNote(const FittedCurve& curve) {
  std::vector<FactorLevel> levels;
  for (const CurvePoint& point : curve.points) {
    for (const FactorLevel& level : point.leftOut) {
      if (std::find(levels.begin(), levels.end(), level) == levels.end()) levels.push_back(level);
    }
  }
  if (levels.empty()) return {};
  std::vector<std::string> items;
  items.reserve(levels.size());
  for (const FactorLevel& level : levels) {
    items.push_back(inQuotes(curve.samples().levelNames[level.factor][level.level]) + " " +
                    placesWhere(curve, [&](const CurvePoint& point) {
                      return std::count(point.leftOut.begin(), point.leftOut.end(), level) > 0;
                    }));
  }
  if (items.size() > 6) {
    items[5] = counted(items.size() - 5, "more category", "more categories");
    items.resize(6);
  }
  return fmt::format(
      "A category is left out of a window, in both samples, where either has too few distinct "
      "values of {} for it: {}.",
      inQuotes(curve.samples().by[0].key), join(items, "; "));
}

}  // namespace

void addCurveRemarks(Report& report, const FittedCurve& curve, bool named) {
  const std::string lead = named ? curve.label + ": " : "";
  const CurveSamples& samples = curve.samples();
  report.notes.insert(report.notes.end(), samples.notes.begin(), samples.notes.end());
  report.warnings.insert(report.warnings.end(), samples.warnings.begin(), samples.warnings.end());
  for (const std::string& warning : curveWarnings(curve)) report.warnings.push_back(lead + warning);
  if (const std::string note = leftOutNote(curve); !note.empty()) {
    report.notes.push_back(lead + note);
  }
}

}  // namespace kinscope
