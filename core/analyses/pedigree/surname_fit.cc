#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/kinship/labels.h"
#include "core/analyses/pedigree/pedigree.h"
#include "core/analyses/pedigree/person_options.h"
#include "core/analyses/pedigree/surname_report.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/sample.h"
#include "core/kinship/parameter_estimates.h"
#include "core/options/analyses_option.h"
#include "core/pedigree/correlation_origin.h"
#include "core/report/declarations.h"
#include "core/stats/estimates.h"
#include "core/surnames/spelling.h"
#include "core/surnames/surname_bootstrap.h"

namespace kinscope::pedigree {
namespace {

using kinship::Calibration;
using kinship::Model;

class OptionalAnalysesOption : public AnalysesOption {
 public:
  using AnalysesOption::AnalysesOption;
  bool isLacking(const Inputs&) const override { return false; }
};

std::vector<Keyword> maleLineKeywords(const Inputs&) {
  return kinship::parameterKeywords(Model::MaleLine);
}

struct SurnameSample {
  Groups names;
  Numbers outcome;
  surnames::SurnameVariances variances;
  std::size_t withoutOutcome = 0;
  std::string summary;
};

SurnameSample surnameSample(const Table& table, const Column& surname, const Column& outcome,
                            int largestSize) {
  const Column names = surnames::comparableSurnames(surname, surnames::Ignore::Case);
  const Sample sample(table, Needs().add(names).add(outcome));
  SurnameSample result{groupsOf(sample[names]), sample.numbers(outcome)};
  result.variances = surnames::surnameVariances(result.names, result.outcome, largestSize);
  result.withoutOutcome = Sample(table, Needs().add(names)).size() - sample.size();
  result.summary = join(sample.notes(), " ");
  return result;
}

Estimates estimatesOf(const SurnameStudy& study) {
  std::vector<Coefficient> all;
  for (const kinship::Parameter& parameter : parametersOf(Model::MaleLine)) {
    const std::size_t i = all.size();
    all.push_back({{parameter.name(), parameterLabel(parameter), Basis::wholeSample()},
                   {.value = study.identification.estimate(i),
                    .se = study.standardError(i),
                    .interval = study.intervals[i]}});
  }
  return parameterEstimates(all, study.identification,
                            surnameErrors(study.variances, study.problem), study.level);
}

kinship::ModelFit fitWithin(const kinship::FitProblem& problem,
                            const surnames::KnownCorrelations& known, Progress& progress) {
  try {
    return fitModel(problem, progress);
  } catch (const Error&) {
    if (!known.any() || problem.restrictions.fixed.size() > 1) throw;
  }
  throw Error(
      "No male-line model has the known correlations. That of brothers is at least the square of "
      "that of father and son. Change one, or leave it empty.");
}

kinship::Solution solutionOf(const kinship::FitProblem& problem, Progress& progress) {
  return identify(problem, fitModel(problem, progress)).solution;
}

std::optional<kinship::Solution> fitWithoutLatent(kinship::FitProblem problem, Progress& progress) {
  problem.restrictions.fixed.insert({{"var_z", 0}, {"gamma", 0}});
  try {
    return solutionOf(problem, progress);
  } catch (const Error&) {
    return std::nullopt;
  }
}

OtherFit fitOfReport(const std::string& id, const Report& report) {
  for (const ReportTable& table : report.tables) {
    const auto* origin = dynamic_cast<const FitOrigin*>(table.origin.get());
    if (origin != nullptr) return {"Fit " + inQuotes(id), inQuotes(report.name), origin->solution};
  }
  throw Error("The analysis {} fits no kinship model. Choose one that does.",
              inQuotes(report.name));
}

OtherFit fitOfValues(std::map<std::string, double> values) {
  for (const kinship::Parameter& parameter : parametersOf(Model::MaleLine))
    values.emplace(parameter.name(), 0);
  const Calibration model =
      kinship::ParameterSpace({Model::MaleLine}, {.fixed = values}).calibrationAt({});
  if (const std::optional<std::string> reason = whyInfeasible(model)) {
    throw Error("No population has the other parameters: {}. Give variances as shares.", *reason);
  }
  return {"Other parameters", "Other parameters", {model}};
}

void addSurnameWarnings(Report& report, const SurnameStudy& study, const SurnameSample& sample,
                        const surnames::KnownCorrelations& known) {
  constexpr double kVagueError = 0.12;
  const auto& statuses = study.identification.parameters;
  bool vague = false;
  for (std::size_t i = 0; i < statuses.size(); ++i) {
    vague = vague || (statuses[i].free && !(study.standardError(i) < kVagueError));
  }
  const bool constrained = known.brothers && known.fatherSon;
  if (!constrained && (vague || study.identification.freeParameters > 2)) {
    report.warnings.push_back(fmt::format(
        "{} the model is barely identified: very different parameters fit these variances almost "
        "as well. Give the correlations of brothers and of father and son, from any source.",
        known.any() ? "With one known correlation" : "From surnames alone"));
  } else if (vague) {
    report.warnings.emplace_back(
        "Even with the known correlations, these variances barely tell the direct effect β from "
        "the latent factor. Fix β to see what each value of it implies.");
  }
  if (study.identification.moments < study.identification.freeParameters) {
    report.warnings.push_back(fmt::format(
        "There are fewer moments ({}) than free parameters ({}), so what they leave open is empty.",
        study.identification.moments, study.identification.freeParameters));
  }
  if (20 * sample.withoutOutcome > sample.outcome.size()) {
    report.warnings.push_back(fmt::format(
        "{} people have a surname but no outcome. Sizes count only those with an outcome, so "
        "namesakes seem more closely related than they are.",
        withCommas(sample.withoutOutcome)));
  }
}

class SurnameFit final : public Analysis {
 public:
  SurnameFit()
      : Analysis({.kind = "surname-fit",
                  .question = "What do rare surnames say about persistence?",
                  .method = "Male-line model from surname means",
                  .topic = Topic::Kinship,
                  .citation = kKinshipCitation,
                  .takes = {.designs = false},
                  .names = {"Persistence of {outcome} within surnames"}}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const Column outcome = inputs[outcome_];
    const SurnameSample& sample = workspace.keep<&SurnameFit::readSample>(*this);
    const surnames::Demography demography{
        inputs[growth_], inputs[estimatePower_]
                             ? surnames::estimatePower(sample.variances.sizes, inputs[largestSize_])
                             : inputs[power_]};
    const auto probabilities =
        degreeProbabilities(demography, inputs[largestSize_], inputs[degrees_]);
    const surnames::KnownCorrelations known{inputs[brothers_], inputs[fatherSon_]};

    Progress& progress = workspace.progress();
    SurnameStudy study{.variances = sample.variances,
                       .probabilities = probabilities,
                       .problem = surnameProblem(sample.variances, probabilities, known),
                       .level = inputs[level_],
                       .outcome = outcome.title()};
    if (const auto truth = trueModelOf(inputs[data_], outcome))
      study.truth = kinship::Solution{*truth};
    study.withoutLatent = fitWithoutLatent(study.problem, progress);
    for (const auto& [name, value] : inputs[fixed_]) study.problem.restrictions.fixed[name] = value;
    study.fit = fitWithin(study.problem, known, progress);
    study.identification = identify(study.problem, study.fit);
    study.intervals =
        profileIntervals(study.problem, study.fit, study.identification,
                         surnameErrors(sample.variances, study.problem), study.level, progress);
    const Estimates estimates = withAnyBootstrap(study, sample, known, inputs, progress);
    if (known.any()) {
      kinship::FitProblem alone = surnameProblem(sample.variances, probabilities, {});
      alone.restrictions = study.problem.restrictions;
      study.unconstrained = solutionOf(alone, progress);
    }
    for (const std::string& id : inputs[otherFits_])
      study.others.push_back(fitOfReport(id, workspace.earlier(id)));
    if (!inputs[otherParameters_].empty())
      study.others.push_back(fitOfValues(inputs[otherParameters_]));

    Report report = reportOf(study, sample, demography);
    addSurnameWarnings(report, study, sample, known);
    addEstimates(report, estimates);
    report.notes.push_back(fmt::format(
        "The probabilities assume a growth of {} and a power of {:.3g}{}. Relatives beyond {} are "
        "taken as uncorrelated.",
        exactText(demography.growth), demography.power,
        inputs[estimatePower_] ? ", estimated by maximum likelihood" : "",
        asciiLower(degreeName(inputs[degrees_]))));
    report.sliders = {
        {.option = "growth", .label = "Growth", .value = demography.growth, .min = 0.8, .max = 2}};
    if (!inputs[estimatePower_]) {
      report.sliders.push_back(
          {.option = "power", .label = "Power", .value = demography.power, .min = 0, .max = 3});
    }
    for (const kinship::Parameter& parameter : parametersOf(Model::MaleLine)) {
      report.sliders.push_back({"fixed", parameter.name(), parameterLabel(parameter),
                                study.fit.calibration[parameter.name()]});
    }
    return report;
  }

 private:
  SurnameSample readSample(const Inputs& inputs, Workspace&) const {
    return surnameSample(inputs[data_], inputs[surname_], inputs[outcome_], inputs[largestSize_]);
  }

  // The study's estimates. A bootstrap first replaces its errors and intervals.
  Estimates withAnyBootstrap(SurnameStudy& study, const SurnameSample& sample,
                             const surnames::KnownCorrelations& known, const Inputs& inputs,
                             Progress& progress) const {
    const std::optional<Bootstrap>& bootstrap = inputs[data_].bootstrap;
    if (!bootstrap) return estimatesOf(study);
    const surnames::SurnameRefits refits = bootstrapSurnames(
        sample.names, sample.outcome, study.probabilities, known, study.problem,
        study.fit.calibration, inputs[largestSize_], *bootstrap, study.level, progress);
    for (std::size_t i = 0; i < refits.parameters.size(); ++i) {
      const kinship::ParameterStatus& status = study.identification.parameters[i];
      study.bootstrapErrors.push_back(refits.parameters[i].se);
      if (status.free && status.identified) study.intervals[i] = refits.parameters[i].interval;
    }
    Estimates estimates = estimatesOf(study);
    estimates.draws = bootstrap->draws;
    estimates.failedDraws = refits.failedDraws;
    return estimates;
  }

  static Report reportOf(const SurnameStudy& study, const SurnameSample& sample,
                         const surnames::Demography& demography) {
    Report report{
        .values = {{"n", "People", static_cast<double>(sample.outcome.size()), Format::count()},
                   {"surnames", "Surnames", static_cast<double>(sample.variances.sizes.size()),
                    Format::count()},
                   {"variance", "Variance of the outcome", sample.variances.outcomeVariance},
                   {"rmse", "RMSE", study.fit.rmse * sample.variances.outcomeVariance},
                   {"power", "", demography.power}},
        .figures = {varianceFigure(study)},
        .tables = {surnameParameterTable(study), varianceTable(study)},
        .notes = {sample.summary,
                  "Every row is taken as a man of one generation. Surnames are compared without "
                  "letter case and outer spaces."}};
    report.tables.front().origin = std::make_shared<FitOrigin>(study.solution());
    if (!study.others.empty()) {
      report.tables.push_back(validationTable(study));
      report.figures.push_back(validationFigure(study));
    }
    report.tables.push_back(impliedCorrelationTable(study));
    report.tables.push_back(probabilityTable(study));
    report.figures.push_back(probabilityFigure(study));
    double fitted = 0;
    for (const surnames::SizeVariance& each : study.variances.bySize)
      fitted += basisOf(each).people;
    report.basis = Basis::of(fitted);
    declareValues(report);
    for (ReportTable& table : report.tables) table.basis = Basis::wholeSample();
    for (Figure& figure : report.figures) figure.basis = Basis::wholeSample();
    return report;
  }

  static constexpr const char* kSizes = "Demography and sizes";
  static constexpr const char* kValidation = "Validate another fit";

  DataOption data_{options_, {"data", "Data", "One row per man, all of one generation."}};
  ColumnOption surname_{
      options_,
      {"surname", "Surname", "As passed from father to son."},
      data_,
      labelRole({"surname", "first_surname", "last_name", "lastname", "family_name"})};
  ColumnOption outcome_{
      options_, {"outcome", "Outcome", "Such as years of schooling."}, data_, outcomeRole()};
  OptionalNumberOption brothers_{
      options_,
      {"brother_correlation", "Known correlation of brothers", "The fit meets it exactly."},
      {.min = 0, .max = 1}};
  OptionalNumberOption fatherSon_{options_,
                                  {"father_son_correlation", "Known correlation of father and son",
                                   "The fit meets it exactly."},
                                  {.min = 0, .max = 1}};
  NamedNumbersOption fixed_{options_,
                            {"fixed", "Fixed parameters",
                             "Drag or tick one to hold it. Variances are shares.", "Parameters"},
                            maleLineKeywords};
  LevelOption level_{options_, "Parameters"};
  NumberOption growth_{options_,
                       {"growth", "Growth", "Sons per man in earlier generations.", kSizes},
                       {.fallback = 1.15, .min = 0.5, .max = 5}};
  FlagOption estimatePower_{
      options_,
      {"estimate_power", "Estimate the power", "From the sizes up to the largest.", kSizes},
      false};
  NumberOption power_{options_,
                      {"power", "Power", "Surnames of size s are as common as s to minus this.",
                       kSizes, [this](const Inputs& inputs) { return !inputs[estimatePower_]; }},
                      {.fallback = 1.6, .min = 0, .max = 10}};
  IntegerOption largestSize_{
      options_,
      {"max_size", "Largest size", "Common surnames have several origins.", kSizes},
      {.fallback = 15, .min = 2, .max = 200}};
  IntegerOption degrees_{
      options_,
      {"max_degree", "Largest degree", "1 is brothers, 2 cousins, 6 fifth cousins.", kSizes},
      {.fallback = 6, .min = 1, .max = 15}};
  OptionalAnalysesOption otherFits_{
      options_,
      {"other_fits", "Other fits", "Kinship models whose predictions to check.", kValidation},
      {"kinship-fit", "surname-fit"}};
  NamedNumbersOption otherParameters_{
      options_,
      {"other_parameters", "Other parameters",
       "Of a male-line model. Variances are shares; the rest are 0.", kValidation},
      maleLineKeywords};
};

}  // namespace

std::unique_ptr<const Analysis> makeSurnameFit() { return std::make_unique<SurnameFit>(); }

}  // namespace kinscope::pedigree
