#include <algorithm>
#include <numeric>

#include "core/analyses/kinship/fit_study.h"
#include "core/analyses/kinship/labels.h"
#include "core/kinship/plain_names.h"
#include "core/stats/summary.h"

namespace kinscope::kinship {
namespace {

// The observed correlations with ancestors that a line of fathers can stand for.
Points observedAncestors(const MomentTable& table) {
  const FitProblem& problem = table.problem;
  Points points{.label = "Observed", .color = Color::Ink};
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const Path& path = table.rows[row].pool.first();
    if (!table.rows[row].pool.single() || !path.ordinary()) continue;
    const std::size_t steps = path.steps.size();
    const bool lineal =
        path.count(Relation::Parent) == steps || path.count(Relation::Child) == steps;
    if (!lineal || path.passes(kFemale) || isMissing(problem.moments[row].observed)) continue;
    points.x.push_back(static_cast<double>(steps));
    points.y.push_back(problem.moments[row].observed);
    points.names.push_back(plainName(path));
    points.bases.push_back(table.rows[row].basis);
  }
  return points;
}

}  // namespace

Figure decayFigure(const FitStudy& study) {
  std::vector<double> generations(kGenerationsBack);
  std::iota(generations.begin(), generations.end(), 1.0);
  Panel panel{.x = {.title = "Generations back (the father is 1)", .wholeNumbers = true},
              .y = {.title = "Correlation"},
              .layers = {Rule{.label = "Zero", .stroke = Stroke::Dotted}}};
  bool anyOpen = false;
  const auto addLine = [&](std::string label, std::vector<double> values, Color color,
                           Stroke stroke) {
    const auto open = std::count_if(values.begin(), values.end(), isMissing);
    anyOpen = anyOpen || open > 0;
    if (open + 1 >= std::ssize(values)) return;
    panel.layers.emplace_back(
        Line{std::move(label), generations, std::move(values), color, stroke});
  };
  const std::vector<const FittedModel*> models = study.models();
  for (std::size_t i = 0; i < models.size(); ++i) {
    addLine(models.size() == 1 ? "Fitted model" : study.titleOf(*models[i]),
            models[i]->solution().ancestors(kGenerationsBack), seriesColor(i), Stroke::Solid);
  }
  if (study.truth) {
    addLine("Truth", ancestorCorrelations(*study.truth, kGenerationsBack), Color::Ink,
            Stroke::Dashed);
  }
  const double father = study.main.solution().ancestors(1).front();
  std::vector<double> powers = generations;
  for (double& power : powers) power = std::pow(father, power);
  addLine("Powers of the father’s", powers, models.size() == 1 ? Color::Orange : Color::Grey,
          Stroke::Dotted);
  if (Points observed = observedAncestors(study.table); !observed.x.empty()) {
    panel.layers.emplace_back(std::move(observed));
  }
  if (anyOpen) {
    panel.x.min = 0.5;
    panel.x.max = kGenerationsBack + 0.5;
  }
  if (panel.layers.size() == 1) {
    panel.y.min = 0;
    panel.y.max = 1;
    panel.layers.emplace_back(
        Annotation{"Left open by the moments", 4.5, 0.5, Annotation::Side::Above, Color::Grey});
  }
  return {
      .name = "decay",
      .title = "Decay over generations",
      .caption =
          std::string(
              "A man’s correlation with his ancestors in the paternal line. If the outcome alone "
              "were passed on, it would follow the powers of the father–son correlation.") +
          (anyOpen ? " A line that the moments leave open is not drawn." : ""),
      .panels = {std::move(panel)},
      .aspect = 0.52};
}

Figure decompositionFigure(const ReportTable& decomposition) {
  Panel panel{.x = {.title = "Share of the outcome’s variance"}};
  for (std::size_t column = 1; column < decomposition.columns.size(); ++column) {
    const std::string& sex = decomposition.columns[column].title;
    if (!sex.empty()) panel.y.categories.push_back(sex);
  }
  const std::size_t sexes = panel.y.categories.size();
  const bool anyOpen = std::ranges::any_of(decomposition.rows, [&](const std::vector<Cell>& row) {
    return row[1].empty() || row[sexes].empty();
  });
  std::vector<double> above(sexes), below(sexes);
  for (const std::vector<Cell>& row : decomposition.rows) {
    const bool last = &row == &decomposition.rows.back();
    Bars bars{.label = row.front().label(),
              .width = 0.6,
              .direction = Direction::Horizontal,
              .color = last && !anyOpen ? Color::Grey : seriesColor(panel.layers.size())};
    for (std::size_t sex = 0; sex < sexes; ++sex) {
      const double share = row[sex + 1].empty() ? 0 : row[sex + 1].number();
      double& base = share < -1e-9 ? below[sex] : above[sex];
      bars.position.push_back(static_cast<double>(sex));
      bars.length.push_back(share);
      bars.base.push_back(base);
      base += share;
    }
    const auto drawn = [&](const Cell& cell) { return !cell.empty(); };
    if (std::any_of(row.begin() + 1, row.end(), drawn)) panel.layers.emplace_back(std::move(bars));
  }
  if (anyOpen) {
    Bars open{.label = "Left open by the moments",
              .base = above,
              .width = 0.6,
              .direction = Direction::Horizontal,
              .color = Color::Grey};
    for (std::size_t sex = 0; sex < sexes; ++sex) {
      open.position.push_back(static_cast<double>(sex));
      open.length.push_back(1 - above[sex] - below[sex]);
    }
    panel.layers.emplace_back(std::move(open));
  }
  return {.name = "decomposition",
          .title = "Where the variance comes from",
          .panels = {std::move(panel)},
          .aspect = 0.2 + 0.06 * static_cast<double>(sexes)};
}

Figure parameterFigure(const FitStudy& study) {
  Panel panel{.x = {.title = "Value (variances as shares of the outcome’s)"},
              .layers = {Rule{
                  .label = "Zero", .direction = Direction::Vertical, .stroke = Stroke::Dotted}}};
  Points estimates{.label = "Estimate", .intervals = Direction::Horizontal};
  Points truth{.label = "Truth", .color = Color::Orange, .marker = Marker::Ring, .size = 1.7};
  for (const Parameter& parameter : study.main.parameters()) {
    const std::size_t i = panel.y.categories.size();
    const double unit = study.problem().specification.unitOf(parameter);
    const double estimate = study.main.estimate(i) / unit;
    panel.y.categories.push_back(parameterLabel(parameter) +
                                 (isMissing(estimate) ? " (not identified)" : ""));
    for (Points* points : {&estimates, &truth}) {
      points->y.push_back(static_cast<double>(i));
      points->names.push_back(parameterLabel(parameter));
    }
    estimates.x.push_back(estimate);
    estimates.low.push_back(study.errors.intervals[i].low / unit);
    estimates.high.push_back(study.errors.intervals[i].high / unit);
    truth.x.push_back(study.trueValue(parameter) / unit);
  }
  // One vast interval must not squeeze the others into a point.
  const Summary values = summarize(estimates.x);
  const double least = std::fmin(values.min, -1) - 0.1, most = std::fmax(values.max, 1) + 0.1;
  if (summarize(estimates.low).min < least) panel.x.min = least;
  if (summarize(estimates.high).max > most) panel.x.max = most;
  const auto lines = static_cast<double>(panel.y.categories.size());
  if (study.truth) panel.layers.emplace_back(std::move(truth));
  panel.layers.emplace_back(std::move(estimates));
  return {.name = "parameters",
          .title = study.truth ? "Estimates and the truth" : "Estimates",
          .caption = study.errors.basis == ErrorBasis::None
                         ? ""
                         : "With " + percentText(study.level) + " profile intervals.",
          .panels = {std::move(panel)},
          .aspect = 0.2 + 0.028 * lines};
}

Figure profileFigure(const FitStudy& study, std::size_t parameter, const Profile& profile) {
  const Parameter& held = study.main.parameters()[parameter];
  const std::string label = parameterLabel(held);
  const bool identified = !isMissing(study.main.estimate(parameter));
  // Rounding noise around a perfect fit must not fill the axis.
  double highest = 0.001;
  for (const double rmse : profile.rmse) highest = std::fmax(highest, rmse);
  Panel panel{.x = {.title = label},
              .y = {.title = "Least RMSE", .min = -0.04 * highest, .max = 1.06 * highest},
              .layers = {Line{.label = "Least RMSE", .x = profile.values, .y = profile.rmse},
                         Points{.label = identified ? "Estimate" : "One of the best fits",
                                .x = {study.main.fit.calibration.values[parameter]},
                                .y = {study.main.fit.rmse},
                                .size = 1.3}}};
  if (const double truth = study.trueValue(held); !isMissing(truth)) {
    panel.layers.emplace_back(Rule{"Truth", truth, Direction::Vertical, Color::Orange});
  }
  return {
      .name = "profile",
      .title = "Profile of the error over " + label,
      .caption =
          "The other parameters are refitted at each value. Where the line is flat, the moments "
          "cannot tell the values apart; where it ends, no feasible values were found.",
      .panels = {std::move(panel)},
      .aspect = 0.38};
}

}  // namespace kinscope::kinship
