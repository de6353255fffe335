#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/analyses/mobility/curve_report.h"
#include "core/base/text.h"
#include "core/describe/bases.h"
#include "core/report/declarations.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

// A label loses its opening capital, unless it starts with an acronym. A name stays as it is.
std::string inSentence(const TermName& term) {
  const std::string& title = term.title;
  const bool word = title != term.key && title.size() > 1 && title[1] >= 'a' && title[1] <= 'z';
  return word ? asciiLower(title.substr(0, 1)) + title.substr(1) : title;
}

// Between the values of a discrete variable a window's size jumps about, which says nothing.
FittedCurve atObservedValues(FittedCurve curve) {
  const BySpread& spread = curve.prepared->spreads.front().front();
  std::vector<CurvePoint> points = curve.points;
  std::erase_if(points, [&](const CurvePoint& point) {
    return std::abs(std::remainder((point.at[0] - spread.central.low) / spread.spacing, 1)) > 1e-9;
  });
  if (points.size() < 5) return curve;
  curve.points = std::move(points);
  Bases bases;
  std::vector<double> grid;
  for (const CurvePoint& point : curve.points) {
    grid.push_back(point.at[0]);
    bases.push_back(curve.bases[std::ranges::find(curve.grid, point.at[0]) - curve.grid.begin()]);
  }
  curve.grid = std::move(grid);
  curve.bases = std::move(bases);
  return curve;
}

// For a layer that has a mark at each of the curve's points.
void addAlong(Panel& panel, const FittedCurve& curve, Layer layer) {
  basesOf(layer) = curve.bases;
  panel.layers.push_back(std::move(layer));
}

std::vector<double> along(const FittedCurve& curve,
                          const std::function<double(const CurvePoint&)>& value) {
  std::vector<double> values;
  values.reserve(curve.points.size());
  for (const CurvePoint& point : curve.points) values.push_back(value(point));
  return values;
}

std::vector<double> estimatesOf(const FittedCurve& curve, std::size_t c) {
  return along(curve, [&](const CurvePoint& point) { return point.coefficients[c].estimate; });
}

Band bandOf(const FittedCurve& curve, std::size_t c, double Reach::*reach, std::string label,
            Color color) {
  Band band{std::move(label), curve.grid, {}, {}, color, reach == &Reach::uniform};
  for (std::size_t j = 0; j < curve.points.size(); ++j) {
    const LocalCoefficient& b = curve.points[j].coefficients[c];
    band.low.push_back(b.estimate - curve.reaches[c][j].*reach * b.se);
    band.high.push_back(b.estimate + curve.reaches[c][j].*reach * b.se);
  }
  return band;
}

Axis byAxis(const std::vector<FittedCurve>& curves) {
  Interval range;
  for (const FittedCurve& curve : curves) {
    range = {std::fmin(range.low, curve.grid.front()), std::fmax(range.high, curve.grid.back())};
  }
  const double spacing = curves.front().prepared->spreads.front().front().spacing;
  const double margin = range.high > range.low
                            ? std::max(spacing / 2, (range.high - range.low) / 50)
                            : curves.front().typicalBandwidth()[0];
  return {curves.front().samples().by[0].title, range.low - margin, range.high + margin};
}

// A few windows with huge errors should not flatten the rest of the curve.
void limitHeight(Panel& panel, const std::vector<FittedCurve>& curves, std::size_t c) {
  std::vector<double> errors;
  for (const FittedCurve& curve : curves) {
    for (const CurvePoint& point : curve.points) errors.push_back(point.coefficients[c].se);
  }
  const double typical = quantileOfSorted(sortedValues(errors), 0.5);
  Interval steady, all;
  for (const FittedCurve& curve : curves) {
    for (const CurvePoint& point : curve.points) {
      const LocalCoefficient& b = point.coefficients[c];
      const auto widen = [&](Interval& range) {
        range = {std::fmin(range.low, b.estimate - 3 * b.se),
                 std::fmax(range.high, b.estimate + 3 * b.se)};
      };
      widen(all);
      if (b.se <= 3 * typical) widen(steady);
    }
  }
  const double slack = (steady.high - steady.low) / 2;
  if (all.low < steady.low - slack) panel.y.min = steady.low - slack / 2;
  if (all.high > steady.high + slack) panel.y.max = steady.high + slack / 2;
}

Panel effectPanel(const std::vector<FittedCurve>& curves, std::size_t c) {
  const CurveSamples& first = curves.front().samples();
  const bool alone = curves.size() == 1;
  Panel panel{.x = byAxis(curves), .y = {effectTitle(first.regressors[c])}};
  if (first.truth) panel.y.title = "Intergenerational elasticity";
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const FittedCurve& curve = curves[k];
    const Color color = seriesColor(k);
    const std::string label = alone ? "Estimate" : curve.label;
    const Band band = bandOf(curve, c, &Reach::pointwise, label, color);
    if (curve.grid.size() == 1) {
      addAlong(panel, curve,
               Points{label,
                      curve.grid,
                      estimatesOf(curve, c),
                      band.low,
                      band.high,
                      Direction::Vertical,
                      {},
                      color});
    } else {
      addAlong(panel, curve, band);
      addAlong(panel, curve, Line{label, curve.grid, estimatesOf(curve, c), color});
    }
    if (curve.bands.empty()) continue;
    addAlong(panel, curve,
             bandOf(curve, c, &Reach::uniform,
                    alone ? "Uniform band" : "Uniform band, " + curve.label, color));
  }
  const std::string constant = first.instrumented ? "Constant IV" : "Constant OLS";
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const double value = curves[k].constant.coefficients[c].estimate;
    if (isMissing(value)) continue;
    panel.layers.emplace_back(Rule{.label = alone ? constant : constant + ", " + curves[k].label,
                                   .value = value,
                                   .color = alone ? Color::Grey : seriesColor(k)});
  }
  for (const FittedCurve& curve : curves) {
    const std::optional<IncomeWorld>& truth = curve.samples().truth;
    if (!truth) continue;
    addAlong(panel, curve,
             Line{"Truth", curve.grid,
                  along(curve,
                        [&](const CurvePoint& point) { return truth->elasticityAt(point.at[0]); }),
                  Color::Ink, Stroke::Dotted, true});
  }
  limitHeight(panel, curves, c);
  return panel;
}

Panel bandwidthPanel(const std::vector<FittedCurve>& curves) {
  Panel panel{.x = byAxis(curves), .y = {.title = "Bandwidth", .min = 0}, .weight = 0.28};
  for (std::size_t k = 0; k < curves.size(); ++k) {
    addAlong(panel, curves[k],
             Line{curves.size() > 1 ? curves[k].label : "Bandwidth", curves[k].grid,
                  along(curves[k], [](const CurvePoint& point) { return point.bandwidth[0]; }),
                  curves.size() > 1 ? seriesColor(k) : Color::Ink, Stroke::Solid, true});
  }
  return panel;
}

Figure curveFigure(const std::vector<FittedCurve>& curves, Panel distribution, double level) {
  const CurveSamples& first = curves.front().samples();
  Figure figure{
      .name = "curve",
      .title = fmt::format(
          "{} on {}, by {}", first.outcome.title,
          first.regressors.size() == 1 ? inSentence(first.regressors[0]) : "each regressor",
          inSentence(first.by[0])),
      .caption = fmt::format(
          "Local estimates with {} pointwise intervals{}.", percentText(level),
          curves.front().bands.empty() ? "" : " and, fainter, a band for the whole curve"),
      .aspect = 0.3 + 0.32 * static_cast<double>(first.regressors.size())};
  for (std::size_t c = 0; c < first.regressors.size(); ++c) {
    figure.panels.push_back(effectPanel(curves, c));
  }
  if (curves.front().isAutomatic() && curves.front().grid.size() > 1) {
    figure.panels.push_back(bandwidthPanel(curves));
    distribution.weight = figure.panels.back().weight;
    figure.aspect += 0.14;
  }
  distribution.x = byAxis(curves);
  for (std::size_t k = 0; curves.size() > 1 && k < distribution.layers.size(); ++k) {
    std::get<Bars>(distribution.layers[k]).label = "Rows of " + curves[k].label;
  }
  figure.panels.push_back(std::move(distribution));
  return figure;
}

Figure strengthFigure(const std::vector<FittedCurve>& curves) {
  Panel strength{.x = byAxis(curves), .y = {.title = "First-stage F", .min = 0}};
  const std::string units =
      curves.front().samples().data.front().sampling.clusters ? "clusters" : "rows";
  Panel rows{.x = byAxis(curves), .y = {.title = "Effective " + units, .min = 0}};
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const FittedCurve curve = atObservedValues(curves[k]);
    const std::string label = curves.size() > 1 ? curve.label : "";
    const auto weakest = [](const CurvePoint& point) { return point.support.weakestF(); };
    addAlong(strength, curve,
             Line{label.empty() ? "First-stage F" : label, curve.grid, along(curve, weakest),
                  label.empty() ? Color::Ink : seriesColor(k)});
    const std::vector<std::string>& names = curve.samples().dataNames;
    for (std::size_t s = 0; s < names.size(); ++s) {
      const std::string sample = label.empty() ? names[s] : label + ", " + names[s];
      addAlong(
          rows, curve,
          Line{label.empty() || s > 0 ? sample : label, curve.grid,
               along(curve, [&](const CurvePoint& point) { return point.support.clusters[s]; }),
               seriesColor(k), s == 0 ? Stroke::Solid : Stroke::Dashed});
    }
  }
  strength.layers.emplace_back(Rule{.label = "F = 10", .value = 10, .stroke = Stroke::Dotted});
  Figure figure{.name = "strength",
                .title = "What each point rests on",
                .caption = "Effective " + units + " are the number of equally weighted " + units +
                           " that would be as precise as the window.",
                .panels = {std::move(rows)},
                .aspect = 0.35};
  if (!curves.front().samples().instrumented) return figure;
  figure.caption += " The F is that of the weakest regressor’s local first stage.";
  figure.panels.insert(figure.panels.begin(), std::move(strength));
  figure.aspect = 0.55;
  return figure;
}

Figure surfaceFigure(const std::vector<FittedCurve>& curves, std::string name, std::string title,
                     double LocalCoefficient::*member) {
  const CurveSamples& first = curves.front().samples();
  Figure figure{.name = std::move(name),
                .title = title,
                .caption =
                    "A blank cell has no estimate, or an error over four times the median. The "
                    "table has every estimate."};
  for (const FittedCurve& curve : curves) {
    for (std::size_t c = 0; c < first.regressors.size(); ++c) {
      // A few wild corners would otherwise take up the whole scale of colours.
      const double most =
          4 * quantileOfSorted(
                  sortedValues(along(
                      curve, [&](const CurvePoint& point) { return point.coefficients[c].se; })),
                  0.5);
      HeatMap map{fmt::format("{}, {}", title, first.regressors[c].title), curve.grid,
                  curve.secondGrid, along(curve, [&](const CurvePoint& point) {
                    return point.coefficients[c].se <= most ? point.coefficients[c].*member
                                                            : kMissing;
                  })};
      map.bases = curve.bases;
      figure.panels.push_back(
          {curves.size() > 1 ? curve.label : "", {first.by[0].title}, {first.by[1].title}, {map}});
    }
  }
  if (figure.panels.size() == 1) return figure;
  figure.columns = 2;
  figure.aspect = 0.42 * std::ceil(static_cast<double>(figure.panels.size()) / 2);
  return figure;
}

Figure validationFigure(const std::vector<FittedCurve>& curves) {
  Panel panel{.x = {.title = "Bandwidth", .logarithmic = true},
              .y = {"Error above its minimum (%)"}};
  double highest = 0;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const CrossValidation& validation = *curves[k].validation;
    const double least = summarize(validation.criterion).min;
    std::vector<double> excess = validation.criterion;
    for (double& value : excess) value = least > 0 ? 100 * (value / least - 1) : value;
    const std::vector<double> sorted = sortedValues(excess);
    highest = std::max(highest, std::min(3 * quantileOfSorted(sorted, 0.8), 1.05 * sorted.back()));
    panel.layers.emplace_back(Line{curves.size() > 1 ? curves[k].label : "Error",
                                   validation.bandwidths, excess, seriesColor(k)});
    panel.layers.emplace_back(
        Rule{.label = curves.size() > 1 ? "Chosen for " + curves[k].label : "Chosen bandwidth",
             .value = validation.best,
             .direction = Direction::Vertical,
             .color = seriesColor(k)});
  }
  if (highest > 0) panel.y.max = highest;
  return {.name = "cross_validation",
          .title = "Cross-validation",
          .caption = "The mean squared error of predicting each row without it.",
          .panels = {std::move(panel)},
          .aspect = 0.42};
}

}  // namespace

std::string effectTitle(const TermName& regressor) {
  return "Coefficient on " + inSentence(regressor);
}

Panel distributionPanel(const std::vector<PreparedCurve>& curves) {
  std::vector<Numbers> series;
  series.reserve(curves.size() + 1);
  for (const PreparedCurve& curve : curves) series.push_back(curve.samples.data.front().by[0]);
  if (curves.size() == 1 && curves[0].samples.data.size() == 2) {
    series.push_back(curves[0].samples.data.back().by[0]);
  }
  // The bins suit the range of the curves, however far the tails reach.
  std::vector<double> shown;
  for (const PreparedCurve& curve : curves) {
    const Interval support = curve.support.front();
    for (const double z : curve.samples.data.front().by[0]) {
      if (z >= support.low && z <= support.high) shown.push_back(z);
    }
  }
  const Histogram bins = histogram(shown, 40);
  Panel panel{.y = {.title = "Rows (%)", .min = 0}, .weight = 0.24};
  if (bins.centers.empty()) return panel;
  const auto count = static_cast<double>(series.size());
  for (std::size_t s = 0; s < series.size(); ++s) {
    Bars bars{.label = "Rows",
              .position = bins.centers,
              .length = std::vector<double>(bins.centers.size()),
              .width = 0.8 * bins.width / count,
              .color = curves.size() > 1 ? seriesColor(s) : (s == 0 ? Color::Blue : Color::Grey)};
    if (series.size() > curves.size()) bars.label = "Rows of " + curves[0].samples.dataNames[s];
    for (const double z : series[s]) {
      const double bin = std::floor((z - bins.centers.front()) / bins.width + 0.5);
      if (bin < 0 || bin >= static_cast<double>(bars.length.size())) continue;
      bars.length[static_cast<std::size_t>(bin)] += 100.0 / static_cast<double>(series[s].size());
    }
    const CurveData& data =
        series.size() > curves.size() ? curves[0].samples.data[s] : curves[s].samples.data.front();
    bars.bases = partsOfTotal(basesOfBins(data.sampling, series[s], bins));
    for (double& position : bars.position) position += bars.width * (s - (count - 1) / 2);
    panel.layers.emplace_back(std::move(bars));
  }
  return panel;
}

void addCurveFigures(Report& report, const std::vector<FittedCurve>& curves,
                     const Panel& distribution, double level) {
  if (curves.front().isSurface()) {
    report.figures = {surfaceFigure(curves, "curve", "Coefficient", &LocalCoefficient::estimate),
                      surfaceFigure(curves, "errors", "Standard error", &LocalCoefficient::se)};
  } else {
    report.figures = {curveFigure(curves, distribution, level), strengthFigure(curves)};
  }
  if (curves.front().validation == nullptr) return;
  report.figures.insert(report.figures.begin() + 1, validationFigure(curves));
}

}  // namespace kinscope
