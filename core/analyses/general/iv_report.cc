#include "core/analyses/general/iv_report.h"

#include <fmt/core.h>

#include "core/analyses/estimate_report.h"
#include "core/analyses/model_warnings.h"
#include "core/base/text.h"
#include "core/data/people.h"
#include "core/stats/support.h"

namespace kinscope {
namespace {

// In standard errors. At this bias a 95% interval covers 92.6%.
constexpr double kLargestBias = 0.45;

void addStrength(Report& report, const IvDiagnostics& iv, StandardErrors errors) {
  const std::string robust = errors == StandardErrors::Cluster ? "Cluster-robust" : "Robust";
  const bool several = iv.firstStages.size() > 1;
  ReportTable table = testTable("first_stage_tests", "Strength of the instruments");
  table.columns.insert(table.columns.begin(), {"regressor", "Regressor"});
  table.columns[2].title = "F";
  std::vector<std::string> shares;
  for (const FirstStage& stage : iv.firstStages) {
    const auto add = [&](const char* key, const std::string& title, const TestResult& test) {
      table.add({termCell(stage.regressor), Cell::keyed(key, title), test.statistic, test.numerator,
                 test.denominator, test.p},
                stage.regressor.basis);
    };
    add("classical", "Classical", stage.classicalF);
    add("robust", robust, stage.robustF);
    if (several) add("sanderson-windmeijer", "Sanderson–Windmeijer", stage.conditionalF);
    shares.push_back(report.mention(formatNumber(stage.partialRSquared) + " for") + " " +
                     stage.regressor.title);

    const TestResult& own = errors == StandardErrors::Classical ? stage.classicalF : stage.robustF;
    const double strength = (several ? stage.conditionalF : own).statistic;
    if (!several) {
      report.values.push_back({"first_stage_f", "First-stage F", strength, Format::fixed(1)});
    }
    if (strength < kWeakFirstStage) {
      report.warnings.push_back(fmt::format(
          "The instruments for {} are weak (F = {}), so the usual interval is unreliable. Trust "
          "the Anderson–Rubin {} instead.",
          inQuotes(stage.regressor.key), formatNumber(strength, Format::fixed(1)),
          several ? "test" : "set"));
    } else if (stage.bias > kLargestBias) {
      report.warnings.push_back(
          fmt::format("With so many instruments, the estimate for {} leans towards OLS by about "
                      "{:.1f} standard errors, so the usual interval is unreliable. Trust the "
                      "Anderson–Rubin {} instead.",
                      inQuotes(stage.regressor.key), stage.bias, several ? "test" : "set"));
    }
  }
  table.notes = {"The instruments' partial R² is " + listed(shares) + "."};
  report.tables.push_back(std::move(table));
}

void addStages(Report& report, const IvDiagnostics& iv, const RegressionProblem& problem) {
  ReportTable first = firstStageTable("First stage", iv.firstStages, problem.level);
  ReportTable reduced =
      coefficientTable("reduced_form", "Reduced form", iv.reducedForm, problem.level);
  ReportTable ols = coefficientTable("ols", "OLS, for comparison", iv.ols, problem.level);
  for (ReportTable* table : {&first, &reduced, &ols}) {
    table->notes = {"The constant and the exogenous regressors are included but not shown."};
    table->folded = table->rows.size() > 8;
    report.tables.push_back(std::move(*table));
  }
}

void addAndersonRubin(Report& report, const AndersonRubinResult& result, const TermName& regressor,
                      double level) {
  const std::string title = percentText(level) + " Anderson–Rubin set";
  const std::string verdict = fmt::format("The {} is {}.", title, setText(result.set));
  report.mention(verdict);
  ReportTable table{.name = "anderson_rubin",
                    .title = title,
                    .columns = {{"term", "Term"}, {"low", "From"}, {"high", "To"}},
                    .notes = {"It holds however weak the instruments are. " + verdict}};
  Panel panel{.x = {.title = "Hypothesised coefficient of " + regressor.title},
              .y = {.title = "p-value", .min = 0, .max = 1.02}};
  for (const Interval& piece : result.set.pieces) {
    table.add({termCell(regressor), piece.low, piece.high}, regressor.basis);
    panel.layers.emplace_back(Shade{title, piece.low, piece.high, Color::Blue});
  }
  panel.layers.emplace_back(Line{.label = "p-value", .x = result.effects, .y = result.pValues});
  panel.layers.emplace_back(Rule{"p = " + formatNumber(1 - level, Format::exact()), 1 - level});
  report.tables.push_back(std::move(table));
  report.figures.push_back({.name = "anderson_rubin",
                            .title = "Which effects the data reject",
                            .caption = verdict,
                            .panels = {panel},
                            .aspect = 0.45,
                            .basis = regressor.basis});
  if (!result.set.bounded()) {
    report.warnings.push_back(verdict + " It is unbounded: the data allow effects of any size.");
  } else if (result.set.pieces.empty()) {
    report.warnings.push_back(verdict + " No single effect agrees with all the instruments.");
  }
}

}  // namespace

Basis basisOfRegression(const RegressionProblem& problem, const RegressionResult& result) {
  const Sampling& sampling = problem.sample.sampling();
  std::vector<Coefficient> carriers = result.estimates.coefficients();
  if (problem.constant && carriers.size() > 1) carriers.pop_back();
  const auto parameters = static_cast<double>(result.estimates.size() + result.absorbedParameters);
  return weakest(basisOfMean(sampling, problem.outcome.numbers()),
                 strongestOf(result.iv ? result.iv->reducedForm : carriers))
      .fitting(parameters, sampling.people());
}

void addIvDiagnostics(Report& report, ReportTable& tests, const IvDiagnostics& iv,
                      const RegressionProblem& problem) {
  addStrength(report, iv, problem.sample.sampling().errors());
  if (iv.andersonRubin) {
    addAndersonRubin(report, *iv.andersonRubin, iv.firstStages[0].regressor, problem.level);
  } else if (iv.firstStages.size() > 1) {
    report.notes.emplace_back(
        "With several endogenous regressors the Anderson–Rubin set is a region, so only its joint "
        "test is shown.");
  }
  addStages(report, iv, problem);

  if (iv.overidentifying) {
    const bool classical = problem.sample.sampling().errors() == StandardErrors::Classical;
    addTest(tests, "hansen-j",
            std::string(classical ? "Sargan" : "Hansen J") + " χ²: the instruments agree",
            *iv.overidentifying);
  } else {
    tests.notes.emplace_back("Hansen's J needs more instruments than endogenous regressors.");
  }
  addTest(tests, "wu-hausman", "Wu–Hausman F: OLS is consistent", iv.wuHausman);
  addTest(tests, "anderson-rubin", "Anderson–Rubin F: no effect", iv.andersonRubinZero);
  if (isMissing(iv.andersonRubinZero.statistic) || isMissing(iv.wuHausman.statistic) ||
      isMissing(iv.firstStages[0].robustF.statistic) ||
      (iv.overidentifying && isMissing(iv.overidentifying->statistic))) {
    report.warnings.emplace_back(
        "Some diagnostics are empty because their covariance is singular: there are fewer clusters "
        "than instruments, or the instruments predict a regressor exactly.");
  } else if (iv.instrumentTestSize > kLargestSoundSize) {
    report.warnings.push_back(fmt::format(
        "There are many instruments for the {} that carry them, so the robust first-stage F is too "
        "large and the Anderson–Rubin test rejects too often. Use fewer instruments.",
        unitsNoun(problem.sample.sampling())));
  }
}

}  // namespace kinscope
