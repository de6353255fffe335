#include "core/analyses/mobility/two_sample_headline.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/report/declarations.h"
#include "core/stats/distributions.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

// `truth` is labelled, and its value is missing if it is not known.
Figure estimateFigure(const TwoSampleProblem& problem, const TwoSampleResult& result,
                      const Rule& truth) {
  const auto endogenous = [&](std::vector<Coefficient> all) {
    all.resize(result.firstStages.size());
    return all;
  };
  Panel panel =
      coefficientPanel({{"Errors from both stages", endogenous(result.estimates.coefficients())},
                        {"Naive errors", endogenous(result.naive)}},
                       result.estimates.subject);
  if (!isMissing(truth.value)) panel.layers.emplace_back(truth);
  return {.name = "coefficients",
          .title = "Two-sample estimate",
          .caption = fmt::format("Estimates with {} intervals.", percentText(problem.level)),
          .panels = {std::move(panel)},
          .aspect = 0.26 + 0.05 * static_cast<double>(result.firstStages.size()),
          .basis = Basis::wholeSample()};
}

// Neighbours take turns above and below, so that their names do not collide.
void addCategoryNames(Panel& panel, const Points& points) {
  for (std::size_t j = 0; j < points.x.size(); ++j) {
    const bool above =
        std::count_if(points.x.begin(), points.x.end(), [&](double x) { return x < points.x[j]; }) %
            2 ==
        0;
    const double end = above ? points.high[j] : points.low[j];
    panel.layers.emplace_back(
        Annotation{.text = points.names[j],
                   .x = points.x[j],
                   .y = isMissing(end) ? points.y[j] : end,
                   .side = above ? Annotation::Side::Above : Annotation::Side::Below,
                   .bases = {points.bases[j]}});
  }
}

Figure categoryFigure(const TwoSampleProblem& problem, const TwoSampleResult& result,
                      const Rule& truth) {
  const double critical = tCritical(problem.level, kInfinity);
  std::array<Points, 2> points = {
      Points{.label = "Category means"},
      Points{.label = "Category means", .intervals = Direction::Horizontal}};
  for (std::size_t s = 0; s < 2; ++s) {
    for (const CategoryMeans& category : result.categories) {
      points[s].x.push_back(category.means[1]);
      points[s].y.push_back(category.means[0]);
      points[s].low.push_back(category.means[s] - critical * category.errors[s]);
      points[s].high.push_back(category.means[s] + critical * category.errors[s]);
      points[s].names.push_back(category.label);
      points[s].bases.push_back(category.basis);
    }
  }
  // Both lines pass through the same point of the estimated one.
  const Summary x = summarize(points[0].x);
  const double slope = result.estimates.quantities.front().estimate.value;
  const double height = result.estimates.quantities.back().estimate.value + slope * x.mean;
  const std::vector<double> ends = {x.min - (x.max - x.min) / 12, x.max + (x.max - x.min) / 12};
  // The ends tell where the outermost categories lie.
  const auto [lowest, highest] = std::ranges::minmax_element(points[0].x);
  const Bases ofEnds = {weakest(points[0].bases[lowest - points[0].x.begin()],
                                points[0].bases[highest - points[0].x.begin()])};
  const auto heights = [&](double rise) {
    return std::vector{height + rise * (ends[0] - x.mean), height + rise * (ends[1] - x.mean)};
  };
  Panel panel{.x = {problem.samples[1].own.front().column.title()},
              .y = {problem.samples[0].own.front().column.title()},
              .layers = {Line{"Estimate", ends, heights(slope)}}};
  if (!isMissing(truth.value)) {
    // An axis that followed the points would hide what a slider does to their slope.
    double reach = 0.4 * (x.max - x.min);
    for (const auto* bounds : {&points[0].low, &points[0].high, &points[0].y}) {
      for (const double y : *bounds) reach = std::fmax(reach, 1.25 * std::abs(y - height));
    }
    panel.y.min = height - reach;
    panel.y.max = height + reach;
    panel.layers.emplace_back(
        Line{truth.label, ends, heights(truth.value), truth.color, truth.stroke, true});
  }
  for (Layer& line : panel.layers) basesOf(line) = ofEnds;
  panel.layers.insert(panel.layers.end(), points.begin(), points.end());
  if (result.categories.size() <= 8) addCategoryNames(panel, points[0]);
  return {.name = "categories",
          .title = "Two samples, linked by their categories",
          .caption = fmt::format("Each category’s mean outcome in one sample against its mean "
                                 "regressor in the other. Any bars are {} intervals.",
                                 percentText(problem.level)),
          .panels = {std::move(panel)},
          .aspect = 0.55,
          .basis = Basis::wholeSample()};
}

}  // namespace

void addTwoSampleHeadline(Report& report, const TwoSampleProblem& problem,
                          const TwoSampleResult& result, const IncomeTruth* origin) {
  Rule truth{"Truth", kMissing, Direction::Vertical, Color::Ink, Stroke::Dotted};
  if (result.firstStages.size() == 1) {
    const Estimate& estimate = result.estimates.quantities.front().estimate;
    std::vector<Value> leading = {{"estimate", "Estimate", estimate.value},
                                  {"se", "Std. error", estimate.se}};
    if (origin != nullptr &&
        problem.samples[0].own.front().column.name() == IncomeTruth::kOutcome &&
        IncomeTruth::isRegressor(result.firstStages.front().regressor.key)) {
      truth.value = origin->meanElasticity;
      if (origin->world.shape != CurveShape::Flat) truth.label = "Truth, on average";
      leading.push_back({"truth", truth.label, truth.value});
    }
    report.values = joined(leading, report.values);
  }
  if (!result.categories.empty()) report.figures.push_back(categoryFigure(problem, result, truth));
  report.figures.push_back(estimateFigure(problem, result, truth));
}

}  // namespace kinscope
