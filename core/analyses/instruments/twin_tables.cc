#include <fmt/core.h>

#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/instruments/shared_parts.h"
#include "core/analyses/instruments/twin_report.h"
#include "core/base/text.h"
#include "core/stats/spread.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

// The estimate and its error for people, and the rest for programs.
std::vector<ReportColumn> briefEstimateColumns(double level) {
  std::vector<ReportColumn> columns = estimateColumns(level);
  for (std::size_t i = 2; i < columns.size(); ++i) columns[i].title.clear();
  return columns;
}

}  // namespace

std::string thetaText(double theta) { return formatNumber(theta, Format::fixed(2)); }

ReportTable twinEstimatesTable(const TwinStudy& study, const TwinEffects& effects) {
  const Mothers& mothers = study.mothers;
  ReportTable table{
      .name = "estimates",
      .title = effects.estimates.subject,
      .columns =
          joined(joined({{"instrument", "Instrument"}}, briefEstimateColumns(mothers.level)),
                 {{"anderson_rubin", percentText(mothers.level) + " AR set"},
                  {"first_stage"},
                  {"first_stage_f", "First-stage F", Format::fixed(1)},
                  {"balance_f", study.model.hasCovariates() ? "Balance F" : "", Format::fixed(2)},
                  {"balance_p"},
                  {"n", "", Format::count()}}),
      .notes = {"The Anderson–Rubin (AR) set holds however weak the instrument is. The balance F "
                "tests whether the covariates predict the instrument."}};
  if (study.best) {
    table.notes.push_back(fmt::format(
        "At best balance the error and the set allow for θ being estimated. The {} set of θ is {}.",
        percentText(mothers.level), setText(study.best->thetas())));
    if (!study.best->isPinnedDown()) {
      table.notes.back() +=
          " The data do not pin that estimate down, so its error is widened to span its set.";
    }
  }
  std::vector<Cell> ols = joined({Cell::keyed("ols", "None (OLS)")}, estimateCells(effects.ols));
  ols.resize(table.columns.size());
  ols.back() = mothers.size();
  table.add(std::move(ols));
  for (const NamedInstrument& instrument : effects.instruments) {
    const InstrumentFit& fit = instrument.fit;
    table.add(joined(joined({termCell(instrument.name)}, estimateCells(fit.effect)),
                     {setText(fit.andersonRubin), fit.firstStage, fit.firstStageF.statistic,
                      fit.balanceF.statistic, fit.balanceF.p, fit.rows}),
              Basis::of(static_cast<double>(fit.rows)));
  }
  return table;
}

ReportTable thetaBoundsTable(const TwinStudy& study, Interval thetas) {
  const ThetaBounds bounds = study.model.bounds(thetas);
  ReportTable table{.name = "bounds",
                    .title = fmt::format("Bounds for θ from {} to {}", thetaText(thetas.low),
                                         thetaText(thetas.high)),
                    .columns = {{"bound", "Over the range"}, {"low", "From"}, {"high", "To"}}};
  for (const auto& [low, high] : bounds.estimates.pieces) {
    table.add({Cell::keyed("estimate", "Estimates"), low, high});
  }
  for (const auto& [low, high] : bounds.andersonRubin.pieces) {
    table.add({Cell::keyed("anderson-rubin",
                           "Union of the " + percentText(study.mothers.level) + " AR sets"),
               low, high});
  }
  if (!bounds.estimates.bounded()) {
    table.notes = {fmt::format("The first stage is zero at θ = {}, so the estimate is unbounded.",
                               thetaText(study.model.pole()))};
  } else if (!bounds.andersonRubin.bounded()) {
    table.notes = {"In part of the range the instrument is too weak to rule out large effects."};
  }
  return table;
}

ReportTable placeboTable(const TwinStudy& study, const std::vector<NamedInstrument>& instruments,
                         const std::vector<Placebo>& placebos) {
  ReportTable table{
      .name = "placebo",
      .title = "Placebo: outcomes from before the birth",
      .columns =
          joined(joined({{"outcome", "Outcome"}, {"instrument", "Instrument"}},
                        briefEstimateColumns(study.mothers.level)),
                 {{"p_estimated_theta", study.best ? "p, θ estimated" : "", Format::pValue()},
                  {"n", "Rows", Format::count()}}),
      .notes = {"Each row regresses the outcome on the instrument and the controls. A slope other "
                "than zero is a sign of selection."}};
  table.columns[table.columnIndex("p")].title = "p";
  if (study.best) {
    table.notes.emplace_back(
        "At best balance, go by the second p: the first holds θ fixed, and rejects too often.");
  }
  for (const Placebo& placebo : placebos) {
    const TwinCounts& pairs = placebo.model.counts();
    const Basis basis =
        weakest(placebo.outcome.basis,
                Basis::of(static_cast<double>(std::min(pairs.sameSex, pairs.oppositeSex))));
    for (const NamedInstrument& instrument : instruments) {
      if (!instrument.in) continue;
      table.add(
          joined(joined({termCell(placebo.outcome), termCell(instrument.name)},
                        estimateCells(placebo.model.reducedForm(instrument.in(study.model)))),
                 {instrument.estimatesTheta ? placebo.pAtBestBalance : kMissing, placebo.rows}),
          basis);
    }
  }
  return table;
}

ReportTable twinBootstrapTable(const TwinStudy& study,
                               const std::vector<NamedInstrument>& instruments,
                               const TwinDraws& draws) {
  const double level = study.mothers.level;
  ReportTable table{
      .name = "bootstrap",
      .title = "Bootstrap",
      .columns = joined({{"quantity", "Quantity"}}, intervalColumns(level)),
      .notes = {"Each draw has its own λ and its own θ of best balance. The intervals "
                "are percentiles; with a weak instrument a few wild draws inflate the "
                "standard error."}};
  const auto add = [&](const Cell& name, const std::function<double(const TwinIv&)>& quantity) {
    const Spread spread = spreadOver(draws, quantity, level);
    table.add(joined({name}, intervalCells({.value = quantity(study.model),
                                            .se = spread.se,
                                            .interval = spread.interval})));
  };
  for (const NamedInstrument& instrument : instruments) {
    if (!instrument.in) continue;
    add(termCell(instrument.name),
        [&](const TwinIv& fit) { return fit.effect(instrument.in(fit)); });
  }
  if (!isMissing(study.model.thetaMin())) {
    add(Cell::keyed("theta-min", "θ of best balance"), &TwinIv::thetaMin);
  }
  return table;
}

ReportTable randomExclusionTable(const TwinStudy& study, const std::vector<double>& draws) {
  const double level = study.mothers.level;
  const double sameSex = study.model.fit(kSameSexTwins).balanceF.statistic;
  const Interval range = spreadOf(draws, level).interval;
  const std::vector<double> sorted = sortedValues(draws);
  const auto lower = std::upper_bound(sorted.begin(), sorted.end(), sameSex) - sorted.begin();
  ReportTable table{
      .name = "random_exclusion",
      .title = "Is the better balance only a matter of fewer twins?",
      .columns = {{"excluded", "Twins left out"},
                  {"balance_f", "Balance F", Format::fixed(2)},
                  {"low", percentText(level) + " low", Format::fixed(2)},
                  {"high", percentText(level) + " high", Format::fixed(2)}},
      .notes = {fmt::format("Leaving out {} at random gave a balance F as low as that of same-sex "
                            "twins in {} of {}.",
                            counted(study.model.counts().oppositeSex, "pair"), lower,
                            counted(sorted.size(), "draw"))}};
  table.add({Cell::keyed("none", "None"), study.model.fit(kAllTwins).balanceF.statistic, {}, {}});
  table.add(
      {Cell::keyed("random", "At random (mean)"), summarize(sorted).mean, range.low, range.high});
  table.add({Cell::keyed("opposite-sex", "The opposite-sex pairs"), sameSex, {}, {}});
  return table;
}

}  // namespace kinscope
