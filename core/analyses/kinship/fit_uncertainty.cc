#include <algorithm>

#include "core/analyses/kinship/fit_study.h"
#include "core/analyses/kinship/labels.h"
#include "core/base/text.h"
#include "core/stats/spread.h"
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
  const std::vector<Parameter>& parameters = study.main.parameters();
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

struct BasisWords {
  const char* kind;
  const char* assumption;
};

BasisWords basisWords(ErrorBasis basis) {
  switch (basis) {
    case ErrorBasis::None:
      break;
    case ErrorBasis::Jackknife:
      return {"jackknife by family",
              "The covariance of the correlations comes from a jackknife over blocks of related "
              "families."};
    case ErrorBasis::StandardErrors:
      return {"independent moments",
              "The correlations are taken as independent, each with its own standard error. Those "
              "from the same families are not, so the intervals can be too narrow."};
    case ErrorBasis::Pairs:
      return {"independent moments",
              "The correlations, and the pairs behind each, are taken as independent."};
    case ErrorBasis::Scatter:
      return {"from the scatter around the fit",
              "The errors of the correlations come from the scatter around the fit. They are taken "
              "as independent, with variances inversely proportional to the weights."};
  }
  return {"", ""};
}

}  // namespace

SamplingErrors samplingErrors(const MomentTable& table, const FittedModel& main) {
  const std::size_t rank = main.identification.rank;
  if (rank == 0) return {};
  if (table.errors.basis != ErrorBasis::None) return table.errors;
  MomentErrors scatter = residualErrors(table.problem, main.fit, rank);
  if (!scatter.known()) return {};
  return {ErrorBasis::Scatter, std::move(scatter)};
}

ParameterErrors parameterErrors(const FitStudy& study, const SamplingErrors& sampling,
                                std::vector<Interval> intervals) {
  const BasisWords words = basisWords(sampling.basis);
  ParameterErrors errors{.basis = sampling.basis,
                         .intervals = std::move(intervals),
                         .kind = words.kind,
                         .assumption = words.assumption};
  for (const ParameterStatus& status : study.main.identification.parameters) {
    errors.se.push_back(status.identified ? standardError(status, sampling.moments) : kMissing);
  }
  const auto isKnown = [](const Interval& interval) { return !isMissing(interval.low); };
  if (sampling.basis != ErrorBasis::None && std::ranges::any_of(errors.intervals, isKnown)) {
    errors.assumption.insert(0,
                             "Intervals come from the profile of χ² and respect the bounds and "
                             "constraints, so they need not match the standard errors. ");
  }
  return errors;
}

void takeErrorsFromRefits(FitStudy& study, const std::vector<Replicate>& replicates,
                          Resampling kind) {
  const bool byFamily = kind == Resampling::Bootstrap;
  ParameterErrors& errors = study.errors;
  errors.kind = byFamily ? "bootstrap by family" : "redrawn correlations";
  errors.assumption += fmt::format(
      "{}Standard errors come from {} within the bounds, {}.", errors.assumption.empty() ? "" : " ",
      counted(replicates.size(), "refit"),
      byFamily ? "each to a bootstrap sample of families"
               : "each to correlations redrawn from their standard errors as if independent");
  for (std::size_t i = 0; i < errors.se.size(); ++i) {
    errors.se[i] = spreadOf(refittedValues(study, replicates, i), study.level).se;
  }
}

void addReplicates(Report& report, const FitStudy& study, const std::vector<Replicate>& replicates,
                   const std::string& what) {
  const double tail = (1 - study.level) / 2;
  const Format format = parameterFormat(study.problem().specification);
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
                            "not identified are left out. The quantiles describe the refits, and "
                            "are no confidence interval.",
                            counted(replicates.size(), "refit"))}};
  const std::vector<Parameter>& all = study.main.parameters();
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
    const bool open = isMissing(study.main.predicted[row]);
    fit.add(
        {study.table.rows[row].kinship,
         mean([&](const Replicate& each) { return each.observed[row]; }),
         open ? kMissing : mean([&](const Replicate& each) { return each.fit.predicted[row]; })},
        study.table.rows[row].basis);
  }
  report.tables.push_back(std::move(parameters));
  report.tables.push_back(std::move(fit));
  Figure figure = replicateFigure(study, replicates, what);
  if (!figure.panels.front().layers.empty()) report.figures.push_back(std::move(figure));
}

}  // namespace kinscope::kinship
