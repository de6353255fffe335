#pragma once

#include <fmt/core.h>

#include <optional>

#include "core/analyses/kinship/moment_table.h"
#include "core/kinship/goodness.h"
#include "core/kinship/intervals.h"
#include "core/kinship/planning.h"
#include "core/kinship/sensitivity.h"
#include "core/report/report.h"
#include "core/stats/inference.h"

// The findings of kinship-fit, and the parts of its report.
namespace kinscope::kinship {

// One model on the table's moments.
struct FittedModel {
  // Throws the Error of fitModel().
  FittedModel(const MomentTable& table, FitProblem posed, Progress& progress);

  FitProblem problem;
  ModelFit fit;
  Identification identification;
  Goodness goodness;
  std::vector<double> predicted;  // by row; missing where the moments leave it open

  Model model() const { return fit.calibration.specification.model; }
  const Specification& specification() const { return fit.calibration.specification; }
  const std::vector<Parameter>& parameters() const { return specification().parameters(); }
  const Solution& solution() const { return identification.solution; }
  double estimate(std::size_t parameter) const { return identification.estimate(parameter); }
  // Parameters that have no effect cast no doubt on the others, and do not count.
  bool lacksIdentification() const;
};

struct Comparison {
  std::vector<FittedModel> models;
  std::vector<std::string> failures;  // why a model that was asked for is not among them
};

struct ParameterErrors {
  ErrorBasis basis = ErrorBasis::None;
  std::vector<double> se;
  std::vector<Interval> intervals;
  std::string kind;        // of the standard errors: "bootstrap by family"; empty if there are none
  std::string assumption;  // whole sentences
};

struct FitStudy {
  const MomentTable& table;
  const FittedModel& main;
  const Comparison& others;
  ParameterErrors errors;
  double level = 0.95;
  bool automatic = false;         // whether the model was left to Kinscope
  bool independentPairs = false;  // whether that is known of the table
  bool linePerRow = false;        // in the figures, however long the table
  std::map<std::string, double> published;
  std::optional<Calibration> truth;  // of simulated data, in the fit's units

  const FitProblem& problem() const { return table.problem; }
  // Missing unless the true model has a parameter of that name.
  double trueValue(const Parameter& parameter) const;
  // Whether its interval spans more than half of its natural range.
  bool isWeak(std::size_t parameter) const;
  // Whether the search has taken the correlation of spouses' outcomes all the way to 1.
  bool hasPerfectSorting() const;
  // The main model, then the others.
  std::vector<const FittedModel*> models() const;
  // Whether it is the main model again, without the restrictions.
  bool repeatsMain(const FittedModel& one) const {
    return &one != &main && one.model() == main.model();
  }
  std::string titleOf(const FittedModel& one) const;
};

// The generations that the decay is followed back.
inline constexpr std::size_t kGenerationsBack = 8;

// fit_tables.cc
// Hides the column from readers if it has nothing in it.
void hideIfEmpty(ReportTable& table, std::string_view name);
Format parameterFormat(const Specification& specification);
ReportTable parameterTable(const FitStudy& study);
ReportTable momentFitTable(const FitStudy& study);
ReportTable ancestorTable(const FitStudy& study);
ReportTable decompositionTable(const FitStudy& study);
ReportTable profileTable(const FitStudy& study, std::size_t parameter, const Profile& profile);

// moment_figures.cc
Figure momentFitFigure(const FitStudy& study);
Figure momentErrorFigure(const FitStudy& study);

// fit_figures.cc
Figure decayFigure(const FitStudy& study);
Figure decompositionFigure(const ReportTable& decomposition);
Figure parameterFigure(const FitStudy& study);
Figure profileFigure(const FitStudy& study, std::size_t parameter, const Profile& profile);

// fit_verdicts.cc
// What the moments identify and which bounds and constraints bind, as whole sentences.
std::vector<std::string> identificationWords(const FitStudy& study);
std::vector<std::string> fitWarnings(const FitStudy& study);

// fit_comparison.cc
// `table` has no model yet.
Comparison compareModels(const MomentTable& table, BySex<double> sd,
                         const std::vector<std::string>& names, Progress& progress);
void addComparison(Report& report, const FitStudy& study);
// Whole sentences; empty if there is no test.
std::string fitTestWords(const FitStudy& study);

// fit_plan.cc
// The parameter that most needs other kinships, if the fit is weak or not identified.
std::optional<std::size_t> leastKnownParameter(const FittedModel& main,
                                               const std::vector<Interval>& intervals);
void addPlan(Report& report, const FitStudy& study, const Plan& plan);

// fit_checks.cc
void addClosedForm(Report& report, const FitStudy& study);
void addMaleLineForm(Report& report, const FitStudy& study);

// fit_uncertainty.cc
// The table's own, or else from the scatter around the fit.
SamplingErrors samplingErrors(const MomentTable& table, const FittedModel& main);
// With standard errors by the delta method.
ParameterErrors parameterErrors(const FitStudy& study, const SamplingErrors& sampling,
                                std::vector<Interval> intervals);
// Replaces the standard errors with those of the bootstrap by family, or of redrawn correlations.
void takeErrorsFromRefits(FitStudy& study, const std::vector<Replicate>& replicates,
                          Resampling kind);
// `what` are the other moments: "75% subsamples".
void addReplicates(Report& report, const FitStudy& study, const std::vector<Replicate>& replicates,
                   const std::string& what);

}  // namespace kinscope::kinship
