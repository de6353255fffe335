#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/general/iv_report.h"
#include "core/analyses/instruments/uncle_report.h"
#include "core/analyses/model_summaries.h"
#include "core/analyses/model_warnings.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

bool isNearZero(const Estimate& estimate) { return !(estimate.t * estimate.t >= kWeakFirstStage); }

Cell brotherCell(const UncleProblem& problem, ParentRole role) {
  const TraitColumns& trait = problem.traits[role.trait];
  const Column& uncle = (role.parent == Parent::Father ? trait.paternal : trait.maternal).value();
  return Cell::keyed(uncle.name(), uncle.title());
}

ReportTable parentStagesTable(const UncleProblem& problem, const BothParentsResult& result) {
  ReportTable table{
      .name = "parent_stages",
      .title = "First stages of both parents",
      .columns = {{"parent", "Parent"},
                  {"trait", problem.traits.size() > 1 ? "Trait" : ""},
                  {"instrument", "Instrument"},
                  {"estimate", "Estimate"},
                  {"se", "Std. error"}},
      .notes = {"The mother's is the father's with the uncles swapped, times any ratios."},
      .folded = true};
  for (const ParentEffect& one : result.effects) {
    for (std::size_t i = 0; i < one.firstStage.size(); ++i) {
      table.add({parentCell(one.role.parent), traitCell(problem, one.role.trait),
                 brotherCell(problem, result.effects[i].role), one.firstStage[i].value,
                 one.firstStage[i].se});
    }
  }
  return table;
}

void addProxyTables(Report& report, const UncleProblem& problem, const BothParentsResult& result) {
  ReportTable relative{
      .name = "sibling_correlations",
      .title = "Relative sibling correlation",
      .columns = {{"trait", "Trait"},
                  {"brothers", "Brothers"},
                  {"brother_and_sister", "Brother and sister"},
                  {"estimate", "Ratio"},
                  {"se", "Std. error"}},
      .notes = {"The slopes of the men's and the women's proxy on their own brother's trait."}};
  for (const SiblingCorrelation& one : result.siblingCorrelations) {
    relative.add({traitCell(problem, one.trait), one.brothers.value, one.brotherAndSister.value,
                  one.relative.value, one.relative.se});
  }
  ReportTable ratios{.name = "proxy_ratios",
                     .title = "Ratios that scale the mother's first stage",
                     .columns = {{"trait", problem.traits.size() > 1 ? "Trait" : ""},
                                 {"instrument", "Instrument"},
                                 {"men", "Men (Π₁)"},
                                 {"men_se"},
                                 {"women", "Women (Π₂)"},
                                 {"women_se"},
                                 {"estimate", "Ratio"},
                                 {"se", "Std. error"}},
                     .folded = true};
  for (const ProxyRatio& one : result.proxyRatios) {
    const Cell trait = traitCell(problem, one.trait);
    const Cell uncle = brotherCell(problem, one.brotherOf);
    ratios.add({trait, uncle, one.men.value, one.men.se, one.women.value, one.women.se,
                one.ratio.value, one.ratio.se});
    const std::string which =
        fmt::format("proxy ratio of {} on {}", inQuotes(trait.key()), inQuotes(uncle.key()));
    if (isNearZero(one.men)) {
      report.warnings.push_back(fmt::format(
          "The {} has a denominator near zero ({}, standard error {}), so it is unstable. A typed "
          "sibling ratio avoids it.",
          which, formatNumber(one.men.value), formatNumber(one.men.se)));
    } else if (one.brotherOf.parent == Parent::Mother && one.brotherOf.trait == one.trait &&
               isNearZero(one.women)) {
      report.warnings.push_back(fmt::format(
          "The {} is near zero ({}): the women's proxy is barely related to their brothers, so the "
          "mother's effect is poorly identified.",
          which, formatNumber(one.ratio.value)));
    }
  }
  report.tables.insert(report.tables.end(), {std::move(relative), std::move(ratios)});
}

// Beside IV, whose rows it has. A test that a ratio is zero would mean nothing, so it has no p.
void addReliabilityModel(Report& report, const ReportTable& ratios) {
  ModelSummary model = *std::ranges::find(report.models, "iv", &ModelSummary::key);
  model.title = "Reliability";
  model.key = "reliability";
  model.onRequest = true;
  model.coefficients.clear();
  for (std::size_t i = 0; i < ratios.rows.size(); ++i) {
    const Cell& trait = ratios.rows[i][0];
    model.coefficients.push_back(coefficientAt(
        ratios, i,
        ratios.rows.size() == 1
            ? Cell::keyed("reliability", "Reliability ratio")
            : Cell::keyed("reliability:" + trait.key(), "Reliability ratio: " + trait.label())));
  }
  report.models.push_back(std::move(model));
}

}  // namespace

void addFatherIvDetails(Report& report, const UncleProblem& problem, const FatherFit& iv,
                        const std::vector<Reliability>& reliability) {
  ReportTable table{
      .name = "reliability",
      .title = "Reliability ratio: OLS over IV",
      .columns = joined(joined({{"trait", "Trait"}}, intervalColumns(problem.level)),
                        {{"se_independent", "Paper's std. error"}}),
      .notes = {"The standard error uses the joint covariance of OLS and IV. The paper's "
                "treats them as independent."}};
  for (std::size_t trait = 0; trait < reliability.size(); ++trait) {
    const auto& [ratio, slope, independentSe] = reliability[trait];
    const Cell name = traitCell(problem, trait);
    table.add(joined(joined({name}, intervalCells(ratio)), {independentSe}));
    if (!(slope.p < 1 - problem.level)) {
      report.warnings.push_back(fmt::format(
          "The IV estimate for {} cannot be told from zero, so its reliability ratio means little.",
          inQuotes(name.key())));
    } else if (ratio.value < 0 || ratio.interval.low > 1) {
      report.warnings.push_back(
          fmt::format("The reliability ratio of {} lies outside 0 to 1, which measurement error "
                      "alone cannot explain.",
                      inQuotes(name.key())));
    }
  }
  if (reliability.size() == 1) {
    report.values.push_back({"reliability", "Reliability", reliability[0].ratio.value});
  } else {
    table.notes.emplace_back(
        "With correlated traits, each ratio also reflects the errors in the others.");
  }
  table.basis = Basis::wholeSample();
  addReliabilityModel(report, table);
  report.tables.push_back(std::move(table));
  addCollinearWarning(report, iv.regression.collinear);

  const std::size_t first = report.tables.size();
  ReportTable tests = testTable("tests", "Tests of the IV model");
  addIvDiagnostics(report, tests, iv.regression.iv.value(), iv.problem);
  tests.notes.clear();
  report.tables.push_back(std::move(tests));
  for (std::size_t i = first; i < report.tables.size(); ++i) report.tables[i].folded = true;
  std::erase_if(report.tables, [](const ReportTable& one) { return one.name == "ols"; });
}

void addBothParentsDetails(Report& report, const UncleProblem& problem,
                           const BothParentsResult& result) {
  if (!result.proxyRatios.empty()) addProxyTables(report, problem, result);
  report.tables.push_back(parentStagesTable(problem, result));
  const double strength = std::pow(result.determinant.t, 2);
  report.values.push_back({"both_parents_f", "", strength});
  if (isNearZero(result.determinant)) {
    report.warnings.push_back(fmt::format(
        "The first stages of both parents are weak (F = {}): the uncles barely tell the parents "
        "apart, so those estimates and their intervals are unreliable.",
        formatNumber(strength, Format::fixed(1))));
  }
  for (const TraitColumns& trait : problem.traits) {
    if (!trait.siblingRatio ||
        trait.siblingRatio->value >= std::max(0.2, 3 * trait.siblingRatio->se))
      continue;
    report.warnings.push_back(fmt::format(
        "The sibling ratio of {} is near zero, so the maternal uncle says little about the mother "
        "and her effect is poorly identified.",
        inQuotes(trait.father.name())));
  }
}

}  // namespace kinscope
