#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/analyses/instruments/instruments.h"
#include "core/analyses/instruments/twin_report.h"
#include "core/analyses/model_warnings.h"
#include "core/base/text.h"
#include "core/stats/distributions.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

std::string effectTitle(const Mothers& mothers) {
  return fmt::format("Effect of {} on {}", mothers.treatment.title(), mothers.outcome.title());
}

std::string setLabel(const Mothers& mothers) { return percentText(mothers.level) + " AR set"; }

// The estimate explodes near the pole, so the axis covers the part that carries information. It
// does not depend on the slider.
Axis effectAxis(const TwinStudy& study) {
  const auto effectOf = [&](TwinInstrument instrument) {
    return study.model.fit(instrument).effect;
  };
  const Estimate central = effectOf(study.model.corrected(0));
  const Estimate classical = effectOf(kAllTwins);
  std::vector<double> shown = {central.value - 4 * central.se, central.value + 4 * central.se,
                               classical.interval.low, classical.interval.high,
                               study.model.effect(study.model.corrected(-1))};
  const InstrumentFit halfway = study.model.fit(study.model.corrected(0.5));
  if (halfway.firstStageF.statistic >= kWeakFirstStage) shown.push_back(halfway.effect.value);
  if (study.truth) shown.push_back(study.truth->effect);
  const Summary range = summarize(shown);
  if (!(range.min < range.max)) return {.title = "Effect"};
  const double margin = 0.15 * (range.max - range.min);
  return {.title = "Effect", .min = range.min - margin, .max = range.max + margin};
}

// The piece of each set that holds the estimate is one band, and a second ray is another.
void addEffectCurve(Panel& panel, const TwinStudy& study) {
  const std::vector<double> gaps(study.thetas.size(), kMissing);
  Band near{setLabel(study.mothers), study.thetas, gaps, gaps};
  Band far = near;
  Line line{"Estimate"};
  std::vector<Shade> unbounded;
  for (std::size_t i = 0; i < study.thetas.size(); ++i) {
    const InstrumentFit& fit = study.fits[i];
    const double theta = study.thetas[i];
    if (i > 0 && fit.firstStage * study.fits[i - 1].firstStage < 0) {
      line.x.push_back(study.model.pole());
      line.y.push_back(kMissing);
    }
    line.x.push_back(theta);
    line.y.push_back(fit.effect.value);
    for (const auto& [low, high] : fit.andersonRubin.pieces) {
      const bool second =
          fit.andersonRubin.pieces.size() > 1 &&
          (isMissing(fit.effect.value) ? low > -kInfinity
                                       : fit.effect.value < low || fit.effect.value > high);
      (second ? far : near).low[i] = low;
      (second ? far : near).high[i] = high;
    }
    if (fit.andersonRubin.bounded()) continue;
    if (i == 0 || study.fits[i - 1].andersonRubin.bounded()) {
      unbounded.push_back({.label = "AR set unbounded", .from = theta, .to = theta});
    }
    unbounded.back().to = theta;
  }
  panel.layers.insert(panel.layers.end(), {std::move(line), std::move(near), std::move(far)});
  panel.layers.insert(panel.layers.end(), unbounded.begin(), unbounded.end());
}

Panel statisticPanel(const TwinStudy& study, const char* title, TestResult InstrumentFit::*test) {
  Line line{.label = "F statistic", .x = study.thetas, .color = Color::Purple};
  for (const InstrumentFit& fit : study.fits) {
    line.y.push_back(std::isfinite((fit.*test).statistic) ? (fit.*test).statistic : kMissing);
  }
  return {.y = {.title = title}, .layers = {std::move(line)}};
}

void markTheta(Panel& panel, double theta, double value) {
  panel.x = {.title = "θ: selection into monozygotic twinning, relative to dizygotic",
             .min = -1,
             .max = 1};
  const std::string label = "Chosen θ";
  panel.layers.emplace_back(
      Rule{label, theta, Direction::Vertical, Color::Ink, Stroke::Solid, Drag{"theta", -1, 1}});
  if (!std::isfinite(value)) return;
  panel.layers.emplace_back(
      Points{.label = label, .x = {theta}, .y = {value}, .color = Color::Ink, .size = 1.2});
}

}  // namespace

Figure thetaFigure(const TwinStudy& study, double theta) {
  const TwinIv& model = study.model;
  const InstrumentFit now = model.fit(model.corrected(theta));
  Panel effect{.y = effectAxis(study), .weight = 2.2};
  addEffectCurve(effect, study);
  effect.layers.emplace_back(Rule{.label = "All twins",
                                  .value = model.effect(kAllTwins),
                                  .color = Color::Orange,
                                  .stroke = Stroke::Dotted});
  if (study.truth) {
    effect.layers.emplace_back(
        Rule{.label = "Truth", .value = study.truth->effect, .color = Color::Ink});
    effect.layers.emplace_back(Points{.label = "True θ",
                                      .x = {study.truth->theta},
                                      .y = {study.truth->effect},
                                      .color = Color::Ink,
                                      .marker = Marker::Cross,
                                      .size = 2});
  }
  markTheta(effect, theta, now.effect.value);
  Figure figure{.name = "theta",
                .title = "The estimate as θ moves",
                .caption = fmt::format("{}, with its Anderson–Rubin (AR) set. The chosen θ is {}.",
                                       effectTitle(study.mothers), thetaText(theta)),
                .panels = {std::move(effect)},
                .aspect = 0.78};

  if (study.best) {
    const TestResult& lowest = study.best->fit().balanceF;
    Panel balance = statisticPanel(study, "Balance F", &InstrumentFit::balanceF);
    balance.y.min = 0;
    balance.layers.emplace_back(
        Rule{.label = percentText(1 - study.mothers.level) + " critical F",
             .value = fCritical(study.mothers.level, lowest.numerator, lowest.denominator)});
    balance.layers.emplace_back(Points{.label = "Best balance",
                                       .x = {model.thetaMin()},
                                       .y = {lowest.statistic},
                                       .color = Color::Green,
                                       .marker = Marker::Diamond,
                                       .size = 1.2});
    for (const auto& [low, high] : study.best->thetas().pieces) {
      balance.layers.emplace_back(
          Shade{percentText(study.mothers.level) + " set of θ", low, high, Color::Green});
    }
    markTheta(balance, theta, now.balanceF.statistic);
    figure.panels.push_back(std::move(balance));
  }

  Panel strength = statisticPanel(study, "First-stage F", &InstrumentFit::firstStageF);
  strength.y.logarithmic = true;
  strength.y.min = 0.1;
  strength.layers.emplace_back(Rule{.label = "Weak below F = " + exactText(kWeakFirstStage),
                                    .value = kWeakFirstStage,
                                    .stroke = Stroke::DashDotted});
  markTheta(strength, theta, now.firstStageF.statistic);
  figure.panels.push_back(std::move(strength));
  return figure;
}

Figure instrumentsFigure(const TwinStudy& study, const TwinEffects& effects) {
  Panel panel{.x = effectAxis(study), .y = {.categories = {"OLS"}}};
  panel.x.title = effectTitle(study.mothers);
  const auto add = [&](Points& points, double value, Interval interval) {
    points.x.push_back(value);
    points.y.push_back(static_cast<double>(panel.y.categories.size() - 1));
    points.low.push_back(interval.low);
    points.high.push_back(interval.high);
    points.names.push_back(panel.y.categories.back());
  };
  const Estimate& least = effects.ols;
  Points ols{.label = "OLS with its " + percentText(study.mothers.level) + " interval",
             .intervals = Direction::Horizontal,
             .color = Color::Grey,
             .marker = Marker::Square};
  Points ivs{.label = "2SLS with its " + setLabel(study.mothers),
             .intervals = Direction::Horizontal};
  add(ols, least.value, least.interval);
  if (panel.x.min && panel.x.max) {
    const double margin = 0.05 * (*panel.x.max - *panel.x.min);
    panel.x.min = std::min(*panel.x.min, least.interval.low - margin);
    panel.x.max = std::max(*panel.x.max, least.interval.high + margin);
  }
  for (const NamedInstrument& instrument : effects.instruments) {
    panel.y.categories.push_back(instrument.name.title);
    for (const Interval& piece : instrument.fit.andersonRubin.pieces) {
      add(ivs, instrument.fit.effect.value, piece);
      ivs.bases.push_back(Basis::of(static_cast<double>(instrument.fit.rows)));
    }
  }
  panel.layers = {Rule{.label = "Zero", .direction = Direction::Vertical, .stroke = Stroke::Dotted},
                  std::move(ols), std::move(ivs)};
  if (study.truth) {
    panel.layers.emplace_back(Rule{"Truth", study.truth->effect, Direction::Vertical, Color::Ink});
  }
  return {.name = "instruments",
          .title = "Every instrument side by side",
          .caption =
              "The Anderson–Rubin (AR) set holds however weak the instrument is. An arrow marks "
              "one that runs past the axis.",
          .panels = {std::move(panel)},
          .aspect = 0.48};
}

}  // namespace kinscope
