#include <fmt/core.h>

#include "tests/audit/audit.h"
#include "tests/audit/families.h"
#include "tests/support/run_analysis.h"

namespace kinscope::audit {
namespace {

Scenario twoSampleScenario(std::string name, const Families& design) {
  const std::string options =
      fmt::format(R"({{{}, "endogenous": "x", "controls": "z"}})", design.options());
  return {
      "two-sample-iv", std::move(name), 1000, [=](Random& random, Findings& findings) {
        const Report report = testing::runAnalysis("two-sample-iv", options, design.draw(random));
        const auto judge = [&](const char* what, const char* table, const char* term,
                               double truth) {
          findings.interval(what, report, intervalOf(report.table(table), {{"term", term}}), truth);
        };
        judge("Slope", "coefficients", "x", 0.4);
        judge("Control", "coefficients", "z", 0.1);
        if (design.occupations > 0) return;
        judge("First stage", "first_stage", "score", design.strength);
        judge("Reduced form", "reduced_form", "score", 0.4 * design.strength);
      }};
}

std::vector<Scenario> twoSampleScenarios() {
  return {
      twoSampleScenario("1,000 sons and fathers, 5 occupations", {1000, 1000}),
      twoSampleScenario("60 sons and fathers, a numeric instrument",
                        {.rows = 60, .secondRows = 60, .occupations = 0, .strength = 1}),
      twoSampleScenario("30 sons, 1,000 fathers", {30, 1000}),
      twoSampleScenario("150 sons, 2,000 fathers, 30 occupations",
                        {.rows = 150, .secondRows = 2000, .occupations = 30}),
      twoSampleScenario("2,000 sons, 1,200 fathers, 30 occupations",
                        {.rows = 2000, .secondRows = 1200, .occupations = 30}),
      twoSampleScenario("Four sons per father", {.rows = 600, .secondRows = 600, .brothers = 4}),
      twoSampleScenario("32 towns",
                        {.rows = 1000, .secondRows = 1000, .towns = 32, .occupations = 0}),
      twoSampleScenario("Two surveys of 20 strata with 2 towns each", {.rows = 1000,
                                                                       .secondRows = 1000,
                                                                       .towns = 40,
                                                                       .occupations = 0,
                                                                       .weightSpread = 0.4,
                                                                       .strata = 20}),
      twoSampleScenario("Very unequal weights, skewed noise", {.rows = 500,
                                                               .secondRows = 500,
                                                               .occupations = 0,
                                                               .weightSpread = 1.5,
                                                               .skewedNoise = true}),
      twoSampleScenario("Weak instruments", {.rows = 500, .secondRows = 500, .strength = 0.15}),
  };
}
KINSCOPE_AUDIT(twoSampleScenarios)

}  // namespace
}  // namespace kinscope::audit
