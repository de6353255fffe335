#include <algorithm>
#include <cmath>
#include <map>

#include "core/analyses/mobility/curve_report.h"
#include "core/base/error.h"
#include "core/mobility/curve_estimates.h"
#include "core/stats/distributions.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

std::vector<double> distinctAscending(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

Bandwidths bandwidthsOf(const FittedCurve& curve, const CurveOptions& form, const Inputs& inputs) {
  if (const std::optional<BandwidthProfile>& profile = curve.baseline->profile) {
    const double scale = inputs[form.bandwidthScale];
    return {{scale, scale}, {scale, scale}, &*profile};
  }
  const std::vector<BySpread>& last = curve.prepared->spreads.back();
  const auto in = [&](const std::vector<BySpread>& own) {
    const Kernel kernel = inputs[form.kernel];
    ByPoint h = {ruleBandwidth(own.front(), kernel), ruleBandwidth(own.back(), kernel)};
    if (!form.uses(inputs, BandwidthRule::RuleOfThumb)) {
      h[0] = curve.validation != nullptr ? curve.validation->best
                                         : std::get<double>(inputs[form.bandwidth]);
      h[1] = h[0] * last.back().sd / last.front().sd;
    }
    if (curve.isSurface()) h[1] = inputs[form.secondBandwidth].value_or(h[1]);
    return h;
  };
  return {in(curve.prepared->spreads.front()), in(last)};
}

std::vector<ByPoint> layOutGrid(FittedCurve& curve, const CurveOptions& form,
                                const Inputs& inputs) {
  const std::vector<Interval>& range = curve.baseline->range;
  curve.grid = curve.listed = distinctAscending(inputs[form.at]);
  curve.secondGrid = {0};
  if (curve.isSurface()) {
    curve.secondGrid = distinctAscending(inputs[form.secondAt]);
    if (curve.grid.empty()) curve.grid = roundGrid(range[0], 20);
    if (curve.secondGrid.empty()) curve.secondGrid = roundGrid(range[1], 20);
  } else if (curve.grid.size() < 25) {
    // The figure also has points between the few that were asked for.
    const std::vector<double> between = roundGrid(
        curve.grid.empty() ? range[0] : Interval{curve.grid.front(), curve.grid.back()}, 50);
    curve.grid.insert(curve.grid.end(), between.begin(), between.end());
    curve.grid = distinctAscending(curve.grid);
  }
  std::vector<ByPoint> points;
  for (const double second : curve.secondGrid) {
    for (const double first : curve.grid) points.push_back({first, second});
  }
  if (points.size() > 2500) {
    throw Error("{} evaluation points are too many. Give at most 2,500.", points.size());
  }
  return points;
}

void findReaches(FittedCurve& curve, double level) {
  const double normal = tCritical(level, kInfinity);
  curve.reaches.resize(curve.points.front().coefficients.size());
  for (std::size_t c = 0; c < curve.reaches.size(); ++c) {
    for (const CurvePoint& point : curve.points) {
      const double degrees = point.coefficients[c].degrees;
      curve.reaches[c].push_back(
          {std::isinf(degrees) ? normal : tCritical(level, degrees),
           c < curve.bands.size() ? curve.bands[c].criticalWith(degrees) : kMissing});
    }
  }
}

// The estimate and its error at `z`, between two points of a line of the grid. Both are missing
// outside the line, and beside a point that is in doubt.
LocalCoefficient interpolated(const std::vector<const CurvePoint*>& line, std::size_t d,
                              std::size_t c, double z) {
  const auto above = std::partition_point(
      line.begin(), line.end(), [&](const CurvePoint* point) { return point->at[d] < z; });
  if (above == line.begin() || above == line.end()) return {};
  const CurvePoint &low = *above[-1], &high = **above;
  if (doubtAbout(low) != Doubt::None || doubtAbout(high) != Doubt::None) return {};
  const double share = (z - low.at[d]) / (high.at[d] - low.at[d]);
  return {std::lerp(low.coefficients[c].estimate, high.coefficients[c].estimate, share),
          std::lerp(low.coefficients[c].se, high.coefficients[c].se, share)};
}

// Smoothing moves an estimate by about as much as the curve at one standard deviation of the kernel
// to either side lies off its tangent. This is whether that is beyond chance, and so above the
// standard error. Estimates one and two such steps apart have correlations near 0.78 and 0.37,
// or a little less if their bandwidths differ.
bool bendsWithinWindow(const std::vector<const CurvePoint*>& line, const CurvePoint& point,
                       std::size_t d, std::size_t c, Kernel kernel, double limit) {
  const double step = point.bandwidth[d] * practicalReach(kernel) / std::sqrt(5.0);
  const LocalCoefficient left = interpolated(line, d, c, point.at[d] - step);
  const LocalCoefficient right = interpolated(line, d, c, point.at[d] + step);
  const LocalCoefficient& own = point.coefficients[c];
  const bool varies = line.front()->bandwidth != line.back()->bandwidth;
  const double bias = (left.estimate + right.estimate) / 2 - own.estimate;
  const double near = varies ? 0.75 : 0.78;
  const double variance = own.se * own.se + (left.se * left.se + right.se * right.se) / 4 +
                          0.37 * left.se * right.se / 2 - near * own.se * (left.se + right.se);
  return std::abs(bias) > limit * std::sqrt(variance);
}

void findFlattened(FittedCurve& curve, Kernel kernel) {
  const double limit = curve.isSurface() ? 4 : 3.4;  // a surface gives chance more tries
  for (std::size_t d = 0; d < curve.samples().by.size(); ++d) {
    std::map<double, std::vector<const CurvePoint*>> lines;
    for (const CurvePoint& point : curve.points) lines[point.at[1 - d]].push_back(&point);
    for (const CurvePoint& point : curve.points) {
      for (std::size_t c = 0; c < curve.samples().regressors.size(); ++c) {
        if (bendsWithinWindow(lines[point.at[1 - d]], point, d, c, kernel, limit)) {
          curve.flattened.push_back(point.at);
        }
      }
    }
  }
}

CurveEstimates::Source sourceOf(const FittedCurve& curve, bool intercept) {
  constexpr std::size_t kMostComparedSlices = 4;
  const CurveSamples& samples = curve.samples();
  std::vector<TermName> effects = samples.regressors;
  for (TermName& effect : effects) effect.title = effectTitle(effect);
  return {curve.prepared->estimator,
          samples.data,
          samples.rows,
          std::move(effects),
          samples.by,
          intercept,
          curve.secondGrid.size() <= kMostComparedSlices};
}

}  // namespace

ByPoint FittedCurve::typicalBandwidth() const {
  if (!isAutomatic()) return bandwidths.regressors;
  ByPoint medians = {};
  for (std::size_t d = 0; d < medians.size(); ++d) {
    std::vector<double> all;
    all.reserve(points.size());
    for (const CurvePoint& point : points) all.push_back(point.bandwidth[d]);
    medians[d] = quantileOfSorted(sortedValues(all), 0.5);
  }
  return medians;
}

Estimates fitCurve(FittedCurve& curve, const CurveOptions& form, const Inputs& inputs,
                   Progress& progress) {
  const CurveEstimator& estimator = curve.prepared->estimator;
  curve.bandwidths = bandwidthsOf(curve, form, inputs);
  curve.points = estimator.estimate(layOutGrid(curve, form, inputs), curve.bandwidths, progress);
  findFlattened(curve, inputs[form.kernel]);
  curve.constant = curve.baseline->constant;
  const CurveEstimates found(sourceOf(curve, inputs[form.intercept]), curve.points, curve.constant,
                             inputs[form.level], progress);
  if (found.isResampled()) found.copyErrors(curve.points, curve.constant);
  if (inputs[form.bootstrap] > 0) {
    const BandOptions options{inputs[form.bootstrap], inputs[form.level], inputs[form.seed],
                              curve.isAutomatic()};
    std::vector<ByPoint> points;
    for (const CurvePoint& point : curve.points) {
      if (point.gap == Gap::None) points.push_back(point.at);
    }
    curve.bands = found.isResampled()
                      ? found.bands(options)
                      : estimator.bootstrap(points, curve.bandwidths, options, progress);
  }
  findReaches(curve, inputs[form.level]);
  curve.bases = basesOfWindows(curve, inputs[form.kernel]);
  Estimates estimates = found.estimates();
  const std::size_t constants = curve.samples().regressors.size();
  for (std::size_t j = 0; j < estimates.quantities.size(); ++j) {
    estimates.quantities[j].name.basis =
        j < constants ? curve.samples().basis : curve.bases[(j - constants) / curve.reaches.size()];
  }
  return estimates;
}

}  // namespace kinscope
