#include <algorithm>

#include "core/analyses/kinship/fit_study.h"
#include "core/analyses/kinship/labels.h"
#include "core/base/text.h"
#include "core/stats/bootstrap.h"
#include "core/stats/distributions.h"
#include "core/stats/summary.h"

namespace kinscope::kinship {
namespace {

template <typename Pick>
std::vector<double> acrossReplicates(const std::vector<Replicate>& replicates, Pick pick) {
  std::vector<double> values(replicates.size());
  std::transform(replicates.begin(), replicates.end(), values.begin(), pick);
  return values;
}

// Empty for a parameter that is fixed or not identified.
std::vector<double> refittedValues(const FitStudy& study, const std::vector<Replicate>& replicates,
                                   std::size_t parameter) {
  const ParameterStatus& status = study.main.identification.parameters[parameter];
  if (!status.free || !status.identified) return {};
  return acrossReplicates(
      replicates, [&](const Replicate& each) { return each.fit.calibration.values[parameter]; });
}

// The parameters of men that the 2016 paper's Figure 2 shows, in the order of the first.
Figure replicateFigure(const FitStudy& study, std::vector<Replicate> replicates,
                       const std::string& what) {
  using enum Quantity;
  const std::vector<Parameter>& parameters = parametersOf(study.main.model());
  Panel panel{.y = {.title = "Value (variances as shares)"}};
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const Quantity quantity = parameters[i].quantity;
    const bool shown =
        quantity == Beta || quantity == Gamma || quantity == VarZ || quantity == VarX;
    if (!shown || parameters[i].sex == kFemale || isMissing(study.main.estimate(i))) continue;
    const auto value = [&](const Replicate& each) {
      return each.fit.calibration.values[i] / study.problem().specification.unitOf(parameters[i]);
    };
    if (panel.layers.empty()) {
      std::stable_sort(replicates.begin(), replicates.end(),
                       [&](const auto& a, const auto& b) { return value(a) < value(b); });
      panel.x = {.title = "Refits, in the order of " + parameterLabel(parameters[i]),
                 .wholeNumbers = true};
    }
    constexpr std::array<Marker, 4> kMarkers = {Marker::Dot, Marker::Square, Marker::Triangle,
                                                Marker::Diamond};
    Points points{.label = parameterLabel(parameters[i]),
                  .color = seriesColor(panel.layers.size()),
                  .marker = kMarkers[panel.layers.size()],
                  .size = 0.6};
    for (std::size_t k = 0; k < replicates.size(); k += 1 + replicates.size() / 1001) {
      points.x.push_back(static_cast<double>(k + 1));
      points.y.push_back(value(replicates[k]));
    }
    panel.layers.emplace_back(std::move(points));
  }
  return {.name = "refits",
          .title = "Estimates from " + what,
          .caption = "Parameters that rise or fall together trade off against each other.",
          .panels = {std::move(panel)},
          .aspect = 0.52};
}

}  // namespace

ParameterErrors deltaErrors(const FitStudy& study, ErrorSources covariance, bool fromPairs) {
  const Identification& found = study.main.identification;
  ParameterErrors errors{.kind = "independent moments"};
  double degrees = kInfinity;
  const bool joint = !covariance.empty();
  ErrorSources sources = joint ? std::move(covariance) : independentErrors(study.problem());
  if (joint) {
    errors.kind = "jackknife by family";
    errors.assumption =
        "Standard errors use the covariance of the correlations, from a jackknife over blocks of "
        "related families.";
  } else if (!sources.empty()) {
    errors.assumption =
        fromPairs ? "Standard errors take the correlations, and the pairs behind each, as "
                    "independent. Relatives overlap, so they are likely to be too small."
                  : "Standard errors take the correlations as independent, each with its own "
                    "standard error. Those from the same families are not, so they are rough.";
  } else {
    sources = residualErrors(study.problem(), study.main.fit, found.rank);
    degrees = static_cast<double>(found.moments) - static_cast<double>(found.rank);
    errors.kind = "from the scatter around the fit";
    errors.assumption =
        "Standard errors come from the scatter around the fit. They take the correlations as "
        "independent, with variances inversely proportional to the weights.";
  }
  bool anyOnBound = false;
  const double sd = std::ranges::max(study.problem().specification.sd);
  for (const Parameter& parameter : parametersOf(study.main.model())) {
    const ParameterStatus& status = found.parameters[errors.se.size()];
    const double value = study.main.estimate(errors.se.size());
    const double se = standardError(status, sources);
    Interval interval;
    if (!isMissing(se)) {
      const double reach = tCritical(study.level, degrees) * se;
      // No part of the outcome's variance exceeds the whole.
      const double most = parameter.isVariance() ? std::max(sd * sd, std::abs(value)) : kInfinity;
      interval = {std::max({value - reach, status.bounds.low, -most}),
                  std::min({value + reach, status.bounds.high, most})};
    }
    errors.se.push_back(se);
    errors.intervals.push_back(interval);
    anyOnBound = anyOnBound || status.onLowerBound || status.onUpperBound;
  }
  if (anyOnBound) errors.assumption += " They ignore the bounds, at which intervals are cut off.";
  if (sources.empty() || found.rank == 0) {
    errors.kind.clear();
    errors.assumption.clear();
  }
  return errors;
}

ParameterErrors replicateErrors(const FitStudy& study, const std::vector<Replicate>& replicates,
                                Resampling kind) {
  const bool byFamily = kind == Resampling::Bootstrap;
  ParameterErrors errors{
      .kind = byFamily ? "bootstrap by family" : "redrawn correlations",
      .assumption = fmt::format(
          "Standard errors and percentile intervals come from {} within the bounds, {}.",
          counted(replicates.size(), "refit"),
          byFamily ? "each to a bootstrap sample of families"
                   : "each to correlations redrawn from their standard errors as if independent")};
  for (std::size_t i = 0; i < study.main.fit.calibration.values.size(); ++i) {
    const Spread spread = spreadOf(refittedValues(study, replicates, i), study.level);
    errors.se.push_back(spread.se);
    errors.intervals.push_back(spread.interval);
  }
  return errors;
}

void addReplicates(Report& report, const FitStudy& study, const std::vector<Replicate>& replicates,
                   const std::string& what) {
  const double tail = (1 - study.level) / 2;
  const Format format = report.table("parameters").columns[1].format;
  ReportTable parameters{
      .name = "refit_parameters",
      .title = "Parameters from " + what,
      .columns = {{"name", "Parameter"},
                  {"estimate", "Estimate", format},
                  {"mean", "Mean", format},
                  {"sd", "Std. deviation", format},
                  {"low", percentText(tail) + " quantile", format},
                  {"high", percentText(1 - tail) + " quantile", format}},
      .notes = {fmt::format("Over {}, each started from the estimate. Parameters that are fixed or "
                            "not identified are left out.",
                            counted(replicates.size(), "refit"))}};
  const std::vector<Parameter>& all = parametersOf(study.main.model());
  for (std::size_t i = 0; i < all.size(); ++i) {
    const std::vector<double> values = refittedValues(study, replicates, i);
    if (values.empty()) continue;
    const Spread spread = spreadOf(values, study.level);
    parameters.add({parameterCell(all[i]), study.main.estimate(i), summarize(values).mean,
                    spread.se, spread.interval.low, spread.interval.high});
  }
  ReportTable fit{.name = "refit_correlations",
                  .title = "Mean correlations in " + what,
                  .columns = {{"path", "Kinship"},
                              {"observed", "Observed", Format::fixed(3)},
                              {"predicted", "Predicted", Format::fixed(3)}},
                  .folded = true};
  for (std::size_t row = 0; row < study.table.rows.size(); ++row) {
    const auto mean = [&](auto pick) { return summarize(acrossReplicates(replicates, pick)).mean; };
    fit.add({study.table.rows[row].kinship,
             mean([&](const Replicate& each) { return each.observed[row]; }),
             mean([&](const Replicate& each) { return each.fit.predicted[row]; })});
  }
  report.tables.push_back(std::move(parameters));
  report.tables.push_back(std::move(fit));
  Figure figure = replicateFigure(study, replicates, what);
  if (!figure.panels.front().layers.empty()) report.figures.push_back(std::move(figure));
}

}  // namespace kinscope::kinship
