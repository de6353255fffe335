#include "core/mobility/two_sample_iv.h"

#include <algorithm>
#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/mobility/mobility.h"
#include "core/analyses/mobility/second_sample.h"
#include "core/analyses/mobility/two_sample_headline.h"
#include "core/analyses/model_warnings.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/people.h"
#include "core/report/declarations.h"
#include "core/stats/regression.h"

namespace kinscope {
namespace {

using DataNames = std::array<std::string, 2>;

IvSample sampleIn(const NamedTable& table, Needs needs, const std::vector<Term>& own,
                  const std::vector<Term>& controls, const std::vector<Term>& instruments) {
  return {table.sample(needs.add(own).add(instruments).add(controls)), own, controls, instruments};
}

void addTwoSampleTables(Report& report, const TwoSampleProblem& problem,
                        const TwoSampleResult& result, const DataNames& names) {
  ReportTable main = coefficientTable(
      "coefficients", "Two-sample 2SLS of " + problem.samples[0].own.front().column.title(),
      result.estimates.coefficients(), problem.level);
  main.columns.push_back({"naive_se", "Naive std. error"});
  for (std::size_t j = 0; j < main.rows.size(); ++j) {
    main.rows[j].push_back(Cell(result.naive[j].estimate.se).restingOn(main.rows[j][0].basis()));
  }
  main.notes = {"The naive error is that of the second stage alone. It ignores the first stage’s."};

  ReportTable balance{
      .name = "instrument_distributions",
      .title = "The instruments in the two samples",
      .columns = {{"term", "Instrument"},
                  {"outcome_sample", names[0]},
                  {"regressor_sample", names[1]},
                  {"standardized_difference", "Difference in SDs", Format::fixed(2)}},
      .notes = {"Means of numbers and shares of categories."}};
  for (const InstrumentBalance& row : result.balance) {
    balance.add({termCell(row.term), row.means[0], row.means[1], row.standardizedDifference},
                row.term.basis);
  }

  ReportTable strength{.name = "first_stage_strength",
                       .title = "Strength of the first stage",
                       .columns = {{"regressor", "Regressor"},
                                   {"f", "F", Format::fixed(2)},
                                   {"df1", "df 1", Format::fixed(0)},
                                   {"df2", "df 2", Format::count()},
                                   {"partial_r_squared", "Partial R²"}},
                       .basis = Basis::wholeSample()};
  const bool several = result.firstStages.size() > 1;
  if (several) {
    strength.columns.push_back({"conditional_f", "Sanderson–Windmeijer F", Format::fixed(2)});
  }
  for (const TwoSampleFirstStage& stage : result.firstStages) {
    strength.rows.push_back({termCell(stage.regressor), stage.f.statistic, stage.f.numerator,
                             stage.f.denominator, stage.partialRSquared});
    if (several) strength.rows.back().emplace_back(stage.conditionalF);
  }
  ReportTable stages =
      firstStageTable("First stage, in " + inQuotes(names[1]), result.firstStages, problem.level);
  stages.folded = true;
  ReportTable reduced = coefficientTable("reduced_form", "Reduced form, in " + inQuotes(names[0]),
                                         result.reducedForm, problem.level);
  reduced.folded = true;
  report.tables = {main, strength, balance, stages, reduced};
}

void addTwoSampleWarnings(Report& report, const TwoSampleResult& result, const DataNames& names) {
  if (!result.loneLevels.empty()) {
    report.warnings.push_back(loneLevelsText(result.loneLevels, names) +
                              " Those rows are dropped. Categories are matched by their labels.");
  }
  std::vector<std::string> collinear, unlike;
  for (const TermName& term : result.collinear) collinear.push_back(inQuotes(term.key));
  if (!collinear.empty()) {
    report.warnings.push_back(
        fmt::format("Dropped as collinear in one of the samples: {}.", listed(collinear)));
  }
  for (const InstrumentBalance& row : result.balance) {
    if (std::abs(row.standardizedDifference) > 0.25) unlike.push_back(inQuotes(row.term.key));
  }
  if (!unlike.empty()) {
    report.warnings.push_back(fmt::format(
        "The samples differ by over a quarter of a standard deviation in {}. The first stage must "
        "be the same in both, so check that they describe one population.",
        listed(unlike, "and", 5)));
  }
  for (std::size_t j = 0; j < result.firstStages.size(); ++j) {
    const TwoSampleFirstStage& stage = result.firstStages[j];
    const Estimate& b = result.estimates.quantities[j].estimate;
    const std::string name = inQuotes(stage.regressor.key);
    if (isMissing(stage.f.statistic)) {
      report.warnings.push_back(fmt::format(
          "The first-stage F of {} is empty: its covariance is singular, as it is with fewer "
          "clusters than instruments or an exact fit.",
          name));
    } else if (stage.f.statistic < kWeakFirstStage) {
      report.warnings.push_back(fmt::format(
          "The instruments are weak for {} (first-stage F = {:.1f}), which biases a two-sample "
          "estimate towards zero.",
          name, stage.f.statistic));
    } else if (stage.conditionalF < kWeakFirstStage) {
      report.warnings.push_back(fmt::format(
          "The instruments barely tell {} from the other regressors (Sanderson–Windmeijer F = "
          "{:.1f}), so its estimate and interval are unreliable.",
          name, stage.conditionalF));
    } else if (stage.attenuation * (std::abs(b.value) + 2 * b.se) > 0.5 * b.se) {
      report.warnings.push_back(fmt::format(
          "The interval for {} cannot be trusted: the noise of so many instruments pulls the "
          "estimate about {:.0f}% towards zero. Merge categories, or keep the strongest "
          "instruments.",
          name, 100 * stage.attenuation));
    }
  }
}

// The coefficients of a first stage or of the reduced form: the controls and the instruments.
std::size_t columnsOfStage(const TwoSampleResult& result) {
  return result.naive.size() - result.firstStages.size() + result.reducedForm.size();
}

void warnOfSmallSamples(Report& report, const TwoSampleResult& result, const DataNames& names) {
  const std::size_t columns = columnsOfStage(result);
  for (std::size_t s = 0; s < 2; ++s) {
    const auto size = [](std::size_t count, double effective, const char* noun) {
      return counted(count, noun) + (effective < 0.95 * static_cast<double>(count)
                                         ? fmt::format(", worth {:.0f} of equal weight", effective)
                                         : "");
    };
    const Sampling& sampling = result.samples[s].sampling();
    if (sampling.isSurvey()) addFewClustersWarning(report, sampling);
    std::string few;
    if (sampling.clusters && !sampling.isSurvey() && result.effectiveClusters[s] < 29.5) {
      few = size(sampling.units(), result.effectiveClusters[s], "cluster");
    } else if (result.effectiveRows[s] < std::max(99.5, 10 * static_cast<double>(columns))) {
      few = size(sampling.rows, result.effectiveRows[s], "row") +
            fmt::format(", for {} coefficients", columns);
    }
    if (few.empty()) continue;
    report.warnings.push_back(
        fmt::format("{} has only {}, so the standard errors may be too small and the intervals "
                    "cannot be trusted.",
                    inQuotes(names[s]), few));
  }
}

// Each stage can be a mean of its own variables, and rests on those who carry the instruments.
Basis basisOfStages(const TwoSampleProblem& problem, const TwoSampleResult& result) {
  const auto columns = static_cast<double>(columnsOfStage(result));
  Basis basis =
      weakest(strongestOf(result.reducedForm), strongestOf(result.firstStages.front().instruments));
  for (std::size_t s = 0; s < 2; ++s) {
    const Sample& sample = result.samples[s];
    basis = basis.fitting(columns, sample.sampling().people());
    for (const Term& term : problem.samples[s].own) {
      if (term.isNumber())
        basis = weakest(basis, basisOfMean(sample.sampling(), sample.numbers(term.column)));
    }
  }
  return basis;
}

class TwoSampleIv final : public Analysis {
 public:
  TwoSampleIv()
      : Analysis({.kind = "two-sample-iv",
                  .question = "What if parents and children are in different files?",
                  .method = "Two-sample 2SLS",
                  .topic = Topic::Mobility,
                  .citation = "Inoue, A. and G. Solon (2010). Two-sample instrumental variables "
                              "estimators. Review of Economics and Statistics 92(3), 557–561.",
                  .names = {"{outcome} on {endogenous}, in two samples"}}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const NamedTable first(inputs, data_), second(inputs, regressorData_);
    const DataNames names = {first.name(), second.name()};
    if (names[0] == names[1]) {
      throw Error("Both samples are {}. Choose two data sets, or run a regression on this one.",
                  inQuotes(names[0]));
    }
    Report report;
    const Column outcome = inputs[outcome_];
    const std::vector<Term> controls = inputs[controls_], instruments = inputs[instruments_];
    requireNotAmong(outcome, controls);
    requireNotAmong(outcome, instruments);
    const std::vector<Term> otherControls = second.counterparts(secondControls_, controls);
    const std::vector<Term> otherInstruments = second.counterparts(secondInstruments_, instruments);
    const Needs needs = inputs[errors_].needs(inputs[weights_]);
    const Needs otherNeeds =
        second.secondNeeds(needs, secondWeights_, secondCluster_, report.warnings);
    const TwoSampleProblem problem{
        {sampleIn(first, needs, {{outcome}}, controls, instruments),
         sampleIn(second, otherNeeds, inputs[endogenous_], otherControls, otherInstruments)},
        inputs[level_]};
    const TwoSampleResult result = twoSampleIv(problem, workspace.progress());

    for (std::size_t s = 0; s < 2; ++s) {
      addSample(report, result.samples[s], names[s]);
      report.values.push_back({s == 0 ? "n" : "n_regressors", "Rows in " + names[s],
                               result.samples[s].sampling().people(), Format::count()});
    }
    if (result.firstStages.size() == 1) {
      report.values.push_back({"first_stage_f", "First-stage F",
                               result.firstStages.front().f.statistic, Format::fixed(1)});
    }
    const std::string errors = errorWordsOf(result.samples, names);
    report.models = {{"Two-sample 2SLS", outcome.title(),
                      summaryOf(result.estimates.coefficients()), report.values, errors}};
    report.models[0].basis = Basis::wholeSample();
    addTwoSampleTables(report, problem, result, names);
    addTwoSampleHeadline(report, problem, result, first.table().origin<IncomeTruth>());
    addTwoSampleWarnings(report, result, names);
    warnOfSmallSamples(report, result, names);
    const bool survey = std::ranges::any_of(
        result.samples, [](const Sample& sample) { return sample.sampling().isSurvey(); });
    report.notes.push_back(fmt::format(
        "Standard errors are {}. They add up the errors of two independent samples, with no "
        "small-sample factor. Tests and intervals {}.",
        errors,
        survey ? "use t, with the designs’ degrees of freedom combined by Welch’s formula"
               : "are normal"));
    addEstimates(report, result.estimates);
    declareValues(report);
    report.basis = weakest(report.basis, basisOfStages(problem, result));
    return report;
  }

 private:
  DataOption data_{options_, {"data", "Data with the outcome", "Such as a survey of sons."}};
  DataOption regressorData_{
      options_, {"regressor_data", "Data with the regressors", "Such as an older survey of men."}};
  ColumnOption outcome_{options_,
                        {"outcome", "Outcome", "Such as the child’s log income."},
                        data_,
                        {.guesses = {"son_log_income"}}};
  TermsOption endogenous_{options_,
                          {"endogenous", "Regressors", "Such as the parent’s log income."},
                          regressorData_,
                          {.fewest = 1, .guesses = {"father_log_income"}}};
  TermsOption instruments_{options_,
                           {"instruments", "Instruments", "In both samples. Text gives dummies."},
                           data_,
                           {.fewest = 1, .guesses = {"father_occupation"}}};
  TermsOption controls_{options_, {"controls", "Controls", "In both samples."}, data_};
  WeightsOption weights_{options_, data_};
  ErrorOptions errors_{options_, data_};
  LevelOption level_{options_};
  SecondNamesOption secondInstruments_{options_, instruments_, regressorData_};
  SecondNamesOption secondControls_{options_, controls_, regressorData_};
  SecondNamesOption secondWeights_{options_, weights_, regressorData_};
  SecondNamesOption secondCluster_{options_, errors_.cluster, regressorData_};
};

}  // namespace

std::unique_ptr<const Analysis> makeTwoSampleIv() { return std::make_unique<TwoSampleIv>(); }

}  // namespace kinscope
