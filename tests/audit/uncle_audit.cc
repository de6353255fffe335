#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "tests/audit/audit.h"
#include "tests/support/run_analysis.h"
#include "tests/support/run_study.h"

namespace kinscope::audit {
namespace {

// Every measured trait has variance 1, and the reliability is the share of it that is true.
struct UnclesDesign {
  std::string title;
  int families = 1000;
  int sons = 1;           // above 1, rows are weighted and clustered
  double brothers = 0.6;  // the correlation of their true traits
  double reliability = 0.7;
  bool skewed = false;
  bool tied = false;  // the noise is that of rounding to a few steps
  std::string trait;  // more of the trait's options
  int draws = 1000;
  bool survey = false;  // the families are the clusters of a design with ten strata
  Study study;
};

constexpr double kFathersEffect = 0.3;
constexpr double kMothersEffect = 0.35;
constexpr double kSpouses = 0.4;
constexpr double kFatherAlone = kFathersEffect + kSpouses * kMothersEffect;

Table drawUncles(const UnclesDesign& design, Random& random) {
  // Of mean 0 and variance 1. The skewed one is lognormal, with a skewness of 3.7.
  const auto shock = [&] {
    constexpr double kVariance = 0.64;
    if (!design.skewed) return random.normal();
    return std::expm1(std::sqrt(kVariance) * random.normal() - kVariance / 2) /
           std::sqrt(std::expm1(kVariance));
  };
  const auto like = [&](double trait, double r) {
    return r * trait + std::sqrt(1 - r * r) * shock();
  };
  const auto measured = [&](double trait) {
    const double signal = std::sqrt(design.reliability) * trait;
    if (!design.tied) return like(trait, std::sqrt(design.reliability));
    const double step = std::sqrt(12 * (1 - design.reliability));
    return step * std::round(signal / step);
  };
  const double luck = std::sqrt(1 - kFathersEffect * kFatherAlone -
                                kMothersEffect * (kMothersEffect + kSpouses * kFathersEffect));
  std::vector<std::pair<std::string, std::vector<double>>> columns;
  for (const char* name :
       {"father", "paternal", "maternal", "men", "women", "w", "family", "son"}) {
    columns.push_back({name, {}});
  }
  for (int family = 0; family < design.families; ++family) {
    const double father = shock();
    const double mother = like(father, kSpouses);
    const std::array<double, 7> shared = {measured(father),
                                          measured(like(father, design.brothers)),
                                          measured(like(mother, design.brothers)),
                                          like(father, 0.8),
                                          like(mother, 0.8),
                                          std::exp(random.uniform(-1, 1)),
                                          static_cast<double>(family)};
    for (int son = 0; son < design.sons; ++son) {
      for (std::size_t i = 0; i < shared.size(); ++i) columns[i].second.push_back(shared[i]);
      columns.back().second.push_back(
          measured(kFathersEffect * father + kMothersEffect * mother + luck * shock()));
    }
  }
  return tableOf(columns);
}

void findAroundEstimate(Findings& findings, const Report& report, const char* what,
                        const ReportTable& table, const Fields& where, double truth) {
  const double estimate = testing::cellOf(table, where, "estimate");
  const double margin = 1.96 * testing::cellOf(table, where, "se");
  findings.interval(what, report, {estimate - margin, estimate + margin}, truth);
}

void findInFatherIv(Findings& findings, const Report& report, const UnclesDesign& design) {
  const auto estimate = [&](const char* model) {
    return intervalOf(report.table("estimates"), {{"model", model}});
  };
  const double reliability = design.reliability;
  findings.interval("OLS", report, estimate("ols"), reliability * kFatherAlone);
  findings.interval("IV", report, estimate("iv"), kFatherAlone);
  findings.covers("Anderson–Rubin set", report,
                  std::ranges::any_of(report.table("anderson_rubin").rows, [](const auto& row) {
                    return row[1].number() <= kFatherAlone && kFatherAlone <= row[2].number();
                  }));
  findings.interval("Reliability", report, intervalOf(report.table("reliability"), {}),
                    reliability);
  findings.interval("First stage", report, intervalOf(report.table("first_stage"), {}),
                    reliability * design.brothers);
  findings.interval("Reduced form", report, intervalOf(report.table("reduced_form"), {}),
                    reliability * design.brothers * kFatherAlone);
  if (reliability == 1) {
    findings.size("Wu–Hausman", report,
                  testing::cellOf(report.table("tests"), {{"test", "wu-hausman"}}, "p"));
  }
  if (!design.trait.empty()) {
    findings.interval("OLS over a known ratio", report, estimate("corrected"), kFatherAlone);
  }
}

void findInBothParents(Findings& findings, const Report& report, const UnclesDesign& design) {
  const auto effect = [&](const char* parent) {
    return intervalOf(report.table("estimates"), {{"model", "both-parents"}, {"parent", parent}});
  };
  findings.interval("Both parents: father", report, effect("father"), kFathersEffect);
  findings.interval("Both parents: mother", report, effect("mother"), kMothersEffect);
  if (design.trait.find("proxy") == std::string::npos) return;
  findAroundEstimate(findings, report, "Relative sibling correlation",
                     report.table("sibling_correlations"), {}, 1);
  findAroundEstimate(findings, report, "Proxy ratio", report.table("proxy_ratios"),
                     {{"instrument", "maternal"}}, 1);
}

Scenario unclesScenario(const UnclesDesign& design) {
  const std::string options = fmt::format(
      R"({{"data": "d", "outcome": "son", "traits": [{{"father": "father",
           "paternal_uncle": "paternal"{}}}]{}}})",
      design.trait,
      design.sons > 1 && !design.survey ? R"(, "weights": "w", "cluster": "family")" : "");
  const bool both = design.trait.find("maternal_uncle") != std::string::npos;
  return {"uncle-iv", design.title, design.draws, [=](Random& random, Findings& findings) {
            Table sons = drawUncles(design, random);
            if (design.survey) {
              sons =
                  testing::withDesign(testing::withColumn(sons, "stratum", "mod(family, 10)"),
                                      {.weights = "w", .strata = "stratum", .clusters = "family"});
            }
            const Report report = testing::runStudy("uncle-iv", testing::optionsIn(options),
                                                    design.study, {{"d", sons}});
            (both ? findInBothParents : findInFatherIv)(findings, report, design);
          }};
}

// With additive genes the bias is zero, and the note gives the error of its mean.
void findInGenes(Random& random, Findings& findings) {
  constexpr int kRepetitions = 20;
  const Report report = testing::runAnalysis(
      "simulate-genes",
      fmt::format(R"({{"dominance": "additive", "epistasis": "additive", "n": 300, "genes": 40,
                      "repetitions": {}, "seed": {}}})",
                  kRepetitions, random.below(1000000)));
  const ReportTable& bias = report.table("bias");
  findings.covers("Mean bias ± 2 errors", report,
                  std::abs(testing::cellOf(bias, {}, "mean")) <=
                      2 * testing::cellOf(bias, {}, "sd") / std::sqrt(kRepetitions));
}

std::vector<Scenario> uncleScenarios() {
  const std::string both = R"(, "maternal_uncle": "maternal")";
  const std::vector<UnclesDesign> designs = {
      {.title = "1,000 sons", .trait = R"(, "reliability": 0.7)"},
      {.title = "100 sons, no measurement error", .families = 100, .reliability = 1},
      {.title = "300 sons, a weak instrument", .families = 300, .brothers = 0.15},
      {.title = "500 sons, skewed traits", .families = 500, .skewed = true},
      {.title = "3,000 sons, skewed traits", .families = 3000, .skewed = true, .draws = 500},
      {.title = "500 sons, tied traits", .families = 500, .reliability = 0.9, .tied = true},
      {.title = "150 fathers of 3 sons, weighted", .families = 150, .sons = 3},
      {.title = "300 fathers of 2 sons, a survey of 10 strata",
       .families = 300,
       .sons = 2,
       .survey = true},
      {.title = "500 sons, skewed traits, bootstrapped",
       .families = 500,
       .skewed = true,
       .draws = 300,
       .study = {.resample = Bootstrap{100}}},
      {.title = "Both parents: 500 fathers of 2 sons, a survey of 10 strata",
       .families = 500,
       .sons = 2,
       .brothers = 0.8,
       .reliability = 0.9,
       .trait = both,
       .draws = 200,
       .survey = true},
      {.title = "Both parents of 500 sons, with proxies",
       .families = 500,
       .brothers = 0.8,
       .reliability = 0.9,
       .trait = both + R"(, "father_proxy": "men", "mother_proxy": "women")",
       .draws = 150},
      {.title = "Both parents: 500 fathers of 2 sons, weighted, skewed traits",
       .families = 500,
       .sons = 2,
       .brothers = 0.8,
       .reliability = 0.9,
       .skewed = true,
       .trait = both,
       .draws = 300},
      {.title = "Both parents of 200 sons, weak instruments",
       .families = 200,
       .brothers = 0.25,
       .trait = both,
       .draws = 300}};
  std::vector<Scenario> scenarios = {
      {"simulate-genes", "Additive genes, 20 repetitions of 300 people", 300, findInGenes}};
  for (const UnclesDesign& design : designs) scenarios.push_back(unclesScenario(design));
  return scenarios;
}

KINSCOPE_AUDIT(uncleScenarios)

}  // namespace
}  // namespace kinscope::audit
