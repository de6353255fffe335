#include "core/analyses/instruments/gene_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "core/report/declarations.h"
#include "core/stats/summary.h"
#include "core/uncles/published_genes.h"

namespace kinscope {
namespace {

struct SlopeKind {
  const char* name;
  const char* title;
  double UncleSlopes::*slope;
};
constexpr SlopeKind kSlopeKinds[] = {{"ols", "OLS", &UncleSlopes::ols},
                                     {"first_stage", "First stage", &UncleSlopes::firstStage},
                                     {"reduced_form", "Reduced form", &UncleSlopes::reducedForm},
                                     {"iv", "IV", &UncleSlopes::iv},
                                     {"bias", "Bias", &UncleSlopes::bias}};

// A case with its summaries. The published ones are missing if the table has no such column.
struct ComparedCase {
  Cell column;
  Cell dominance, epistasis;
  UncleSlopes mean, sd, publishedMean, publishedSd;
  std::vector<double> biases;

  std::string title() const {
    return (column.empty() ? "" : fmt::format("({}) ", column.number())) + dominance.label() +
           ", " + epistasis.label();
  }
};

ComparedCase compareWithPaper(const GeneCase& one) {
  ComparedCase result{.dominance = actionCell(one.dominance),
                      .epistasis = actionCell(one.epistasis)};
  for (const SlopeKind& kind : kSlopeKinds) {
    std::vector<double> values;
    values.reserve(one.repetitions.size());
    for (const UncleSlopes& slopes : one.repetitions) values.push_back(slopes.*kind.slope);
    const Summary summary = summarize(values);
    result.mean.*kind.slope = summary.mean;
    result.sd.*kind.slope = summary.sd;
    if (kind.slope == &UncleSlopes::bias) result.biases = std::move(values);
  }
  for (std::size_t i = 0; i < kTableB1.size(); ++i) {
    if (kTableB1[i].dominance != one.dominance || kTableB1[i].epistasis != one.epistasis) continue;
    result.column = i + 1;
    result.publishedMean = kTableB1[i].mean;
    result.publishedSd = kTableB1[i].sd;
  }
  return result;
}

ReportTable slopeTable(const std::vector<ComparedCase>& cases, const SlopeKind& kind) {
  const bool published = !cases[0].column.empty();
  const auto ifPublished = [&](const char* title) { return published ? title : ""; };
  const Format three = Format::fixed(3);
  ReportTable table{.name = kind.name,
                    .title = kind.slope == &UncleSlopes::bias ? "Bias: IV less OLS" : kind.title,
                    .columns = {{"column", ifPublished("Column"), Format::count()},
                                {"dominance", "Dominance"},
                                {"epistasis", "Epistasis"},
                                {"mean", "Mean", three},
                                {"sd", "SD", three},
                                {"published", ifPublished("Published"), three},
                                {"published_sd", ifPublished("Its SD"), three},
                                {"difference", ifPublished("Difference"), three}}};
  for (const ComparedCase& one : cases) {
    const double mean = one.mean.*kind.slope;
    const double paper = one.publishedMean.*kind.slope;
    table.add({one.column, one.dominance, one.epistasis, mean, one.sd.*kind.slope, paper,
               one.publishedSd.*kind.slope, mean - paper});
  }
  return table;
}

Figure biasFigure(const std::vector<ComparedCase>& cases) {
  const bool several = cases.size() > 1;
  Figure figure{
      .name = "bias",
      .title = "The bias over the repetitions",
      .caption = "Each panel names the distribution of dominance, then that of epistasis.",
      .columns = several ? 3 : 1,
      .aspect = cases.size() > 3 ? 0.72
                : several        ? 0.36
                                 : 0.55};
  std::vector<double> all = {0};
  for (const ComparedCase& one : cases) all.insert(all.end(), one.biases.begin(), one.biases.end());
  const Histogram common = histogram(all, cases[0].biases.size() < 100 ? 16 : 36);
  const double start = common.centers.front() - common.width / 2;
  double tallest = 0;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const ComparedCase& one = cases[i];
    Bars bars{.label = "Repetitions",
              .position = common.centers,
              .length = std::vector<double>(common.centers.size()),
              .width = 0.9 * common.width,
              .color = Color::Sky};
    for (const double bias : one.biases) {
      const auto bin = static_cast<std::size_t>(std::max(0.0, (bias - start) / common.width));
      tallest = std::max(tallest, ++bars.length[std::min(bin, bars.length.size() - 1)]);
    }
    Panel panel{
        .title = one.title(),
        .x = {.title = i + 3 >= cases.size() ? "IV less OLS" : "",
              .min = start,
              .max = common.centers.back() + common.width / 2},
        .y = {.title = i % 3 == 0 ? "Repetitions" : "", .min = 0, .wholeNumbers = true},
        .layers = {std::move(bars),
                   Rule{"No bias", 0, Direction::Vertical, Color::Ink, Stroke::Dotted},
                   Rule{"Mean", one.mean.bias, Direction::Vertical, Color::Blue, Stroke::Solid}}};
    if (!one.column.empty()) {
      panel.layers.emplace_back(
          Rule{"Published mean", one.publishedMean.bias, Direction::Vertical, Color::Orange});
    }
    figure.panels.push_back(std::move(panel));
  }
  for (Panel& panel : figure.panels) panel.y.max = 1.08 * tallest;
  return figure;
}

}  // namespace

Cell actionCell(GeneAction action) {
  switch (action) {
    case GeneAction::Normal:
      return Cell::keyed("normal", "Normal");
    case GeneAction::Uniform:
      return Cell::keyed("uniform", "Uniform");
    case GeneAction::UShaped:
      return Cell::keyed("u-shaped", "U-shaped");
    case GeneAction::Additive:
      break;
  }
  return Cell::keyed("additive", "None");
}

Report geneReport(const std::vector<GeneCase>& cases, const GeneSimulation& simulation) {
  std::vector<ComparedCase> compared(cases.size());
  std::transform(cases.begin(), cases.end(), compared.begin(), compareWithPaper);
  Report report{.figures = {biasFigure(compared)}, .simulated = true};
  double largestBias = 0;
  double largestGap = kMissing;
  std::size_t lost = 0;
  for (const ComparedCase& one : compared) {
    if (std::abs(one.mean.bias) > std::abs(largestBias)) largestBias = one.mean.bias;
    for (const SlopeKind& kind : kSlopeKinds) {
      largestGap =
          std::fmax(largestGap, std::abs(one.mean.*kind.slope - one.publishedMean.*kind.slope));
    }
    lost += simulation.repetitions - one.biases.size();
  }
  for (const SlopeKind& kind : kSlopeKinds) report.tables.push_back(slopeTable(compared, kind));
  std::rotate(report.tables.begin(), report.tables.end() - 1, report.tables.end());

  report.values = {
      {"largest_bias", cases.size() > 1 ? "Largest mean bias" : "Mean bias", largestBias,
       Format::fixed(3)},
      {"repetitions", "Repetitions", static_cast<double>(simulation.repetitions), Format::count()},
      {"n", "People per relation", static_cast<double>(simulation.people), Format::count()}};
  if (!isMissing(largestGap)) {
    report.values.insert(
        report.values.begin() + 1,
        {"largest_difference", "Largest gap to Table B1", largestGap, Format::fixed(3)});
  }
  if (lost > 0) {
    report.warnings.push_back(
        fmt::format("Left out {} in which the trait did not vary. Use more genes.",
                    counted(lost, "repetition")));
  }
  report.notes = {
      fmt::format("{} and {} of each relation, with the seed {}. Each repetition draws its own "
                  "allele frequencies, weights and degrees. Traits are standardised and have no "
                  "measurement error, so OLS is the truth.",
                  counted(simulation.genetics.genes, "gene"),
                  counted(simulation.people, "person", "people"), simulation.seed),
      fmt::format(
          "SD is the spread over the repetitions. The error of a mean is the SD over {:.1f}.",
          std::sqrt(simulation.repetitions)),
      "The published values are from Table B1 of Grönqvist, Öckert and Vlachos: 200 genes, 5,000 "
      "people and 300 repetitions. The paper leaves several settings open."};
  declareImpersonal(report);
  return report;
}

}  // namespace kinscope
