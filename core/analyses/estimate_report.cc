#include "core/analyses/estimate_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "core/data/people.h"
#include "core/report/declarations.h"
#include "core/stats/estimates.h"

namespace kinscope {

Report present(const Estimates& estimates) {
  const std::vector<Coefficient> all = estimates.coefficients();
  Report report{.tables = {coefficientTable("estimates", "Estimates", all, estimates.level)}};
  report.tables[0].columns[0] = {"name", "Name"};
  const std::string axis = estimates.subject.empty() ? "Estimate" : estimates.subject;
  report.figures = {{.name = "estimates",
                     .title = "Estimates",
                     .caption = fmt::format("With {} intervals.", percentText(estimates.level)),
                     .panels = {coefficientPanel({{"", all}}, axis)},
                     .aspect = std::min(0.22 + 0.035 * static_cast<double>(all.size()), 1.2)}};
  addEstimates(report, estimates);
  return report;
}

Report present(const Estimates& estimates, const Sample& sample) {
  Report report = present(estimates);
  report.values = {{"n", "Observations", sample.sampling().people(), Format::count()}};
  declareValues(report);
  report.models = {
      {"", "", summaryOf(estimates.coefficients()), report.values, sample.errorWords()}};
  report.models[0].basis = Basis::wholeSample();
  addSample(report, sample);
  report.notes.push_back("Standard errors are " + sample.errorWords() + ".");
  return report;
}

void addSample(Report& report, const Sample& sample, const std::string& dataName) {
  const std::string lead = dataName.empty() ? "" : inQuotes(dataName) + ": ";
  report.basis = weakest(report.basis, basisOf(sample.sampling()));
  report.notes.push_back(lead + join(sample.notes(), " "));
  for (const std::string& warning : sample.warnings()) report.warnings.push_back(lead + warning);
}

void addEstimates(Report& report, const Estimates& estimates) {
  report.estimates = {std::make_shared<const Estimates>(estimates)};
  if (estimates.draws == 0) return;
  std::vector<std::string> doubtful;
  std::size_t most = 0;
  for (std::size_t j = 0; j < estimates.failedDraws.size(); ++j) {
    most = std::max(most, estimates.failedDraws[j]);
    if (10 * estimates.failedDraws[j] <= estimates.draws) continue;
    doubtful.push_back(inQuotes(estimates.quantities[j].name.key));
  }
  report.notes.push_back(fmt::format(
      "The estimates’ errors are their spread over {}{}. Any diagnostics keep their formulas.",
      counted(estimates.draws, "draw"),
      most == 0 ? "" : fmt::format(", less up to {} that gave no value", withCommas(most))));
  if (doubtful.empty()) return;
  report.warnings.push_back(
      fmt::format("Over a tenth of the draws lack the rows that identify {}, so those errors "
                  "cannot be trusted. One is left empty where over half do.",
                  listed(doubtful, "and", 5)));
}

void inheritRemarks(Report& report, const Report& earlier) {
  report.simulated = report.simulated || earlier.simulated;
  report.mentions = joined(std::move(report.mentions), earlier.mentions);
  for (const std::string& warning : earlier.warnings) {
    report.warnings.push_back(fmt::format("Analysis {}: {}", inQuotes(earlier.name), warning));
  }
}

std::vector<ListedEstimate> listedEstimates(const Report& report) {
  std::vector<ListedEstimate> all;
  for (const auto& estimates : report.estimates) {
    for (const Coefficient& one : estimates->coefficients()) {
      if (!isMissing(one.estimate.value)) all.push_back({estimates->run, one});
    }
  }
  return all;
}

std::vector<ReportColumn> estimateColumns(double level) {
  return {{"estimate", "Estimate"},
          {"se", "Std. error"},
          {"t", "t", Format::fixed(2)},
          {"p", "p", Format::pValue()},
          {"low", percentText(level) + " low"},
          {"high", percentText(level) + " high"}};
}

std::vector<Cell> estimateCells(const Estimate& estimate) {
  return {estimate.value, estimate.se,           estimate.t,
          estimate.p,     estimate.interval.low, estimate.interval.high};
}

std::vector<ReportColumn> intervalColumns(double level) {
  std::vector<ReportColumn> columns = estimateColumns(level);
  std::erase_if(columns, [](const auto& one) { return one.name == "t" || one.name == "p"; });
  return columns;
}

std::vector<Cell> intervalCells(const Estimate& estimate) {
  return {estimate.value, estimate.se, estimate.interval.low, estimate.interval.high};
}

Cell termCell(const TermName& term) {
  return Cell::keyed(term.key, term.title).restingOn(term.basis);
}

ReportTable coefficientTable(std::string name, std::string title,
                             const std::vector<Coefficient>& coefficients, double level) {
  ReportTable table{.name = std::move(name),
                    .title = std::move(title),
                    .columns = joined({{"term", "Term"}}, estimateColumns(level))};
  for (const auto& [term, estimate] : coefficients) {
    table.add(joined({termCell(term)}, estimateCells(estimate)), term.basis);
  }
  return table;
}

std::vector<ModelSummary::Coefficient> summaryOf(const std::vector<Coefficient>& coefficients) {
  std::vector<ModelSummary::Coefficient> summary;
  summary.reserve(coefficients.size());
  for (const auto& [term, estimate] : coefficients) {
    summary.push_back({termCell(term), estimate.value, estimate.se, estimate.p});
  }
  return summary;
}

Basis strongestOf(const std::vector<Coefficient>& coefficients) {
  const auto strongest = std::ranges::max_element(
      coefficients, {}, [](const Coefficient& one) { return one.term.basis.people; });
  return strongest == coefficients.end() ? Basis() : strongest->term.basis;
}

Panel coefficientPanel(const std::vector<CoefficientSeries>& series, std::string axisTitle) {
  constexpr Marker kMarkers[] = {Marker::Dot, Marker::OpenSquare, Marker::Diamond, Marker::Ring,
                                 Marker::Triangle};
  Panel panel{
      .x = {.title = std::move(axisTitle)},
      .layers = {
          Rule{.label = "Zero", .direction = Direction::Vertical, .bases = {Basis::impersonal()}}}};
  std::vector<std::string> keys;
  const auto lineOf = [&](const TermName& term) {
    const auto line = std::find(keys.begin(), keys.end(), term.key) - keys.begin();
    if (line == std::ssize(keys)) {
      keys.push_back(term.key);
      panel.y.categories.push_back(term.title);
    }
    return static_cast<double>(line);
  };
  const auto hasTerm = [](const TermName& term) {
    return [&term](const CoefficientSeries& one) {
      return std::any_of(one.coefficients.begin(), one.coefficients.end(),
                         [&](const Coefficient& other) { return other.term.key == term.key; });
    };
  };
  const double spacing = std::min(0.24, 0.7 / static_cast<double>(series.size()));
  for (std::size_t s = 0; s < series.size(); ++s) {
    Points points{.label = series[s].label.empty() ? "Estimate" : series[s].label,
                  .intervals = Direction::Horizontal,
                  .color = seriesColor(s),
                  .marker = kMarkers[s % std::size(kMarkers)]};
    for (const auto& [term, estimate] : series[s].coefficients) {
      const auto before = std::count_if(series.begin(), series.begin() + s, hasTerm(term));
      const auto sharing = std::count_if(series.begin(), series.end(), hasTerm(term));
      points.x.push_back(estimate.value);
      points.y.push_back(lineOf(term) + spacing * (before - (sharing - 1) / 2.0));
      points.low.push_back(estimate.interval.low);
      points.high.push_back(estimate.interval.high);
      points.names.push_back(term.title);
      points.bases.push_back(term.basis);
    }
    panel.layers.emplace_back(std::move(points));
  }
  return panel;
}

ReportTable testTable(std::string name, std::string title) {
  return {.name = std::move(name),
          .title = std::move(title),
          .columns = {{"test", "Test"},
                      {"statistic", "Statistic", Format::fixed(2)},
                      {"df1", "df 1", Format::fixed(0)},
                      {"df2", "df 2", Format::count()},
                      {"p", "p", Format::pValue()}},
          .basis = Basis::wholeSample()};
}

void addTest(ReportTable& table, const std::string& key, const std::string& title,
             const TestResult& test) {
  table.add({Cell::keyed(key, title), test.statistic, test.numerator, test.denominator, test.p});
}

std::string setText(const ConfidenceSet& set) {
  if (set.pieces.empty()) return "empty";
  std::vector<std::string> pieces;
  for (const auto& [low, high] : set.pieces) {
    if (std::isinf(low) && std::isinf(high)) return "the whole line";
    pieces.push_back(fmt::format("{}{}, {}{}", std::isinf(low) ? "(" : "[", formatNumber(low),
                                 formatNumber(high), std::isinf(high) ? ")" : "]"));
  }
  return listed(pieces);
}

}  // namespace kinscope
