#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/instruments/instruments.h"
#include "core/analyses/instruments/shared_parts.h"
#include "core/analyses/instruments/twin_options.h"
#include "core/analyses/instruments/twin_report.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/people.h"
#include "core/stats/resampling.h"
#include "core/twins/mixed_instrument.h"

namespace kinscope {
namespace {

constexpr const char* kBoundsSection = "Bounds over θ";
constexpr const char* kChecksSection = "Checks and comparisons";

struct PreparedTwins {
  TwinStudy study;
  Report remarks;  // on the sample
};

// Fits on the rows that have more columns. A failure costs the report only that part.
struct PlaceboFits {
  std::vector<Placebo> fits;
  std::vector<std::string> warnings;
};
struct SiblingFit {
  std::optional<SiblingIv> fit;
  std::vector<std::string> warnings;
};

std::string termNames(const std::vector<Term>& terms) {
  std::vector<std::string> names;
  names.reserve(terms.size());
  for (const Term& term : terms) names.push_back(inQuotes(term.column.name()));
  return listed(names, "and", 6);
}

std::vector<Column> pairIndicators(const Column& twins, const Column& sameSex) {
  std::vector<double> opposite(twins.numbers().begin(), twins.numbers().end());
  const Numbers& same = sameSex.numbers();
  for (std::size_t row = 0; row < opposite.size(); ++row) opposite[row] -= same[row];
  return {sameSex, Column::numeric(twins.name(), std::move(opposite))};
}

// Every estimate compares the mothers of each kind of twins with the rest.
Basis basisOfStudy(const TwinStudy& study) {
  const Mothers& mothers = study.mothers;
  Basis basis = basisOfMean(mothers.sampling, mothers.outcome.numbers());
  for (const Column& column : joined(mothers.indicators, {mothers.treatment})) {
    basis = weakest(basis, Basis::of(basisOfMean(mothers.sampling, column.numbers()).people));
  }
  if (!mothers.sampling.clusters && !mothers.sampling.replicates)
    basis.degrees = study.model.instrument().degrees();
  return basis;
}

class TwinIvAnalysis final : public Analysis {
 public:
  TwinIvAnalysis()
      : Analysis({.kind = "twin-iv",
                  .question = "What does one more child do?",
                  .method = "The corrected twin instrument",
                  .topic = Topic::Instruments,
                  .citation = kTwinsCitation,
                  .names = {"{outcome} on {treatment}, instrumented by twins"}}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const Interval range{inputs[thetaLow_], inputs[thetaHigh_]};
    if (range.low > range.high) {
      throw Error("The lowest θ of the bounds (theta_low) is above the highest (theta_high).");
    }
    const auto& [study, remarks] = workspace.keep<&TwinIvAnalysis::prepare>(*this);
    const PlaceboFits& placebos = workspace.keep<&TwinIvAnalysis::placebos>(*this);
    const SiblingFit& siblings = workspace.keep<&TwinIvAnalysis::siblings>(*this);
    const double theta = inputs[theta_];
    const TwinEffects effects =
        twinEffects(study, siblings.fit, theta, workspace.keep<&TwinIvAnalysis::errorDraws>(*this));
    Report report{
        .figures = {thetaFigure(study, theta), instrumentsFigure(study, effects)},
        .tables = {twinEstimatesTable(study, effects), thetaBoundsTable(study, range)},
        .warnings = joined(joined(remarks.warnings, placebos.warnings), siblings.warnings),
        .notes = remarks.notes,
        .sliders = {{.option = "theta", .label = "θ", .value = theta, .min = -1, .max = 1}}};
    if (siblings.fit) addSiblingNotes(report, study, *siblings.fit, inputs);
    addTwinValues(report, study, effects, theta);
    addTwinRemarks(report, study, effects);
    addEstimates(report, effects.estimates);
    if (!placebos.fits.empty()) {
      report.tables.push_back(placeboTable(study, effects.instruments, placebos.fits));
    }
    if (inputs[bootstrap_] > 0) addBootstrap(report, effects, inputs, workspace);
    if (inputs[exclusion_] > 0) addExclusions(report, inputs, workspace);
    declareOnWholeSample(report, remarks.basis);
    addTwinModels(report, study);
    // These cite only settings and estimates of the whole sample.
    report.mention(report.figures.front().caption);
    for (const char* name : {"estimates", "bounds"}) {
      for (const std::string& note : report.table(name).notes) report.mention(note);
    }
    return report;
  }

 private:
  const TwinStudy& studyIn(Workspace& workspace) const {
    return workspace.keep<&TwinIvAnalysis::prepare>(*this).study;
  }

  PreparedTwins prepare(const Inputs& inputs, Workspace& workspace) const {
    const TwinColumns births = inputs[twins_];
    const Column outcome = inputs[outcome_];
    const Column treatment = inputs[treatment_];
    if (outcome.name() == treatment.name()) {
      throw Error("{} is both the outcome and the treatment. Choose two variables.",
                  inQuotes(outcome.name()));
    }
    const std::vector<Term> controls = inputs[controls_], covariates = inputs[balance_];
    const std::vector<Term> untested = inputs[untested_];
    Needs needs = inputs[errors_].needs(inputs[weights_]);
    needs.add(outcome).add(treatment).add(births.twins).add(births.sameSex);
    needs.add(controls).add(covariates).add(untested);
    const Sample sample(inputs[data_], needs);

    Mothers mothers{.outcome = sample[outcome],
                    .treatment = sample[treatment],
                    .indicators = pairIndicators(sample[births.twins], sample[births.sameSex]),
                    .controls = sample[controls],
                    .untested = sample[untested],
                    .sampling = sample.sampling(),
                    .level = inputs[level_]};
    mothers.covariates = covariates.empty() ? mothers.controls : sample[covariates];
    PreparedTwins prepared{studyTwins(sample, mothers, inputs[shareOfBoys_], workspace.progress()),
                           {.warnings = births.warnings}};
    const auto* truth = inputs[data_].origin<MothersTruth>();
    if (truth != nullptr && outcome.name() == MothersTruth::kOutcome &&
        treatment.name() == MothersTruth::kTreatment) {
      prepared.study.truth = truth->model;
    }
    addSample(prepared.remarks, sample);
    prepared.remarks.basis = basisOfStudy(prepared.study);
    if (!untested.empty()) {
      prepared.remarks.notes.push_back(
          "Held fixed in the balance F, and not tested: " + termNames(untested) + ".");
    }
    return prepared;
  }

  PlaceboFits placebos(const Inputs& inputs, Workspace& workspace) const {
    const TwinStudy& study = studyIn(workspace);
    PlaceboFits all;
    for (const Column& column : inputs[placebos_]) {
      try {
        all.fits.push_back(fitPlacebo(study, study.sample[column], workspace.progress()));
      } catch (const Error& error) {
        all.warnings.push_back(
            fmt::format("The placebo {} is left out. {}", inQuotes(column.name()), error.what()));
      }
    }
    return all;
  }

  SiblingFit siblings(const Inputs& inputs, Workspace& workspace) const {
    const std::optional<Column> column = inputs[siblings_];
    const std::vector<Term> own = inputs[siblingBalance_];
    if (!column && !own.empty()) {
      throw Incomplete(
          "Still needed: Same-sex siblings (same_sex_siblings), since they have balance "
          "covariates.");
    }
    if (!column) return {};
    const TwinStudy& study = studyIn(workspace);
    const Column indicator = study.sample[indicatorIn(inputs[data_], *column)];
    try {
      return {fitSiblings(study, indicator,
                          own.empty() ? study.mothers.covariates : study.sample[own],
                          workspace.progress())};
    } catch (const Error& error) {
      return {.warnings = {
                  fmt::format("The same-sex sibling instrument is left out. {}", error.what())}};
    }
  }

  std::optional<TwinDraws> errorDraws(const Inputs&, Workspace& workspace) const {
    const TwinStudy& study = studyIn(workspace);
    const Sampling& sampling = study.mothers.sampling;
    if (!sampling.isResampled() || !canRefit(sampling)) return std::nullopt;
    return drawTwins(study, workspace.keep<&TwinIvAnalysis::siblings>(*this).fit, sampling,
                     workspace.progress());
  }

  TwinDraws percentileDraws(const Inputs& inputs, Workspace& workspace) const {
    const TwinStudy& study = studyIn(workspace);
    Sampling sampling = study.mothers.sampling;
    requireNoReplicates(sampling);
    sampling.bootstrap = {inputs[bootstrap_], inputs[seed_]};
    return drawTwins(study, std::nullopt, sampling, workspace.progress());
  }

  std::vector<double> exclusionDraws(const Inputs& inputs, Workspace& workspace) const {
    return balanceAfterRandomExclusion(studyIn(workspace).mothers, inputs[exclusion_],
                                       inputs[seed_], workspace.progress());
  }

  void addSiblingNotes(Report& report, const TwinStudy& study, const SiblingIv& siblings,
                       const Inputs& inputs) const {
    const Mothers& mothers = siblings.mothers;
    const bool own = inputs.has(siblingBalance_);
    if (mothers.size() < study.mothers.size()) {
      report.notes.push_back(fmt::format(
          "The same-sex sibling instrument uses the {} with {}{}.", counted(mothers.size(), "row"),
          inQuotes(mothers.indicators[0].name()), own ? " and its balance covariates" : ""));
    }
    if (!own) return;
    report.notes.push_back("The balance F of same-sex siblings tests " +
                           termNames(mothers.covariates) + ".");
  }

  void addBootstrap(Report& report, const TwinEffects& effects, const Inputs& inputs,
                    Workspace& workspace) const {
    const TwinStudy& study = studyIn(workspace);
    const TwinDraws& draws = workspace.keep<&TwinIvAnalysis::percentileDraws>(*this);
    report.tables.push_back(twinBootstrapTable(study, effects.instruments, draws));
    report.notes.push_back(fmt::format("The bootstrap has {} of {}, with the seed {}.",
                                       counted(draws.models.size(), "draw"),
                                       drawnUnitsText(study.mothers.sampling), inputs[seed_]));
    const auto failed = std::ranges::count_if(draws.models, [](const auto& one) { return !one; });
    if (failed > 0) {
      report.warnings.push_back(
          fmt::format("The bootstrap leaves out {} with too few twins or too little variation.",
                      counted(failed, "draw")));
    }
    if (std::ssize(draws.models) - failed < 2) {
      report.warnings.emplace_back("A bootstrap needs at least two draws.");
    }
  }

  void addExclusions(Report& report, const Inputs& inputs, Workspace& workspace) const {
    const TwinStudy& study = studyIn(workspace);
    if (isMissing(study.model.fit(kAllTwins).balanceF.statistic)) {
      report.warnings.emplace_back("The random-exclusion check is left out: it needs a balance F.");
      return;
    }
    report.tables.push_back(
        randomExclusionTable(study, workspace.keep<&TwinIvAnalysis::exclusionDraws>(*this)));
    report.notes.push_back(
        fmt::format("Twins are left out at random with the seed {}.", inputs[seed_]));
  }

  DataOption data_{options_};
  ColumnOption outcome_{options_, {"outcome", "Outcome", "Such as employment or earnings."}, data_};
  ColumnOption treatment_{options_,
                          {"treatment", "Treatment", "The number of children, or having more."},
                          data_,
                          {.guesses = {"children", "kids", "morekids"}}};
  TwinOptions twins_{options_, data_};
  TermsOption controls_{
      options_, {"controls", "Controls", "Held fixed. Text gives dummies."}, data_};
  NumberOption theta_{options_,
                      {"theta", "θ", "Selection into monozygotic twinning, relative to dizygotic."},
                      {.fallback = 0, .min = -1, .max = 1}};
  ShareOfBoysOption shareOfBoys_{options_};
  NumberOption thetaLow_{
      options_,
      {"theta_low", "Lowest θ", "The least that you find credible.", kBoundsSection},
      {.fallback = -0.2, .min = -1, .max = 1}};
  NumberOption thetaHigh_{
      options_,
      {"theta_high", "Highest θ", "The most that you find credible.", kBoundsSection},
      {.fallback = 0.2, .min = -1, .max = 1}};
  TermsOption balance_{
      options_,
      {"balance", "Balance covariates", "Leave empty to use the controls.", kChecksSection},
      data_};
  TermsOption untested_{options_,
                        {"balance_controls", "Held fixed, not tested",
                         "Controls of the balance test, such as the year.", kChecksSection},
                        data_};
  ColumnsOption placebos_{
      options_,
      {"placebos", "Placebo outcomes", "Measured before the birth.", kChecksSection},
      data_};
  OptionalColumnOption siblings_{
      options_,
      {"same_sex_siblings", "Same-sex siblings", "1 if the first two children are of one sex.",
       kChecksSection},
      data_,
      {.accepts = Accepts::Anything,
       .needed = [this](const Inputs& inputs) { return inputs.has(siblingBalance_); }}};
  TermsOption siblingBalance_{options_,
                              {"sibling_balance", "Their balance covariates",
                               "Leave empty to use those of the twins.", kChecksSection,
                               [this](const Inputs& inputs) {
                                 return inputs.has(siblings_) || inputs.has(siblingBalance_);
                               }},
                              data_};
  IntegerOption exclusion_{options_,
                           {"exclusion_draws", "Random exclusions",
                            "Draws that leave out twins at random; 0 for none.", kChecksSection},
                           {.fallback = 0, .min = 0, .max = 10000}};
  WeightsOption weights_{options_, data_};
  ErrorOptions errors_{options_, data_};
  LevelOption level_{options_};
  IntegerOption bootstrap_{
      options_,
      {"bootstrap", "Bootstrap draws", "They estimate λ and the best θ afresh; 0 for none.",
       kInferenceSection},
      {.fallback = 0, .min = 0, .max = 10000}};
  SeedOption seed_{options_, kInferenceSection};
};

}  // namespace

std::unique_ptr<const Analysis> makeTwinIv() { return std::make_unique<TwinIvAnalysis>(); }

}  // namespace kinscope
