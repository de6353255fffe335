#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/inference_options.h"
#include "core/analyses/instruments/instruments.h"
#include "core/analyses/instruments/twin_options.h"
#include "core/analyses/instruments/twin_remarks.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/twins/twin_births.h"
#include "core/twins/twin_resampling.h"

namespace kinscope {
namespace {

constexpr const char* kBoundsSection = "Bounds over θ";
constexpr const char* kChecksSection = "Checks and comparisons";

struct PreparedTwins {
  Sample sample;
  TwinStudy study;
  std::vector<std::string> warnings;
};

// Fits on the rows that have one more column. A failure costs the report only that part.
struct TwinExtras {
  std::vector<Placebo> placebos;
  std::optional<InstrumentFit> siblings;
  std::vector<std::string> warnings, notes;
};

std::vector<Row> rowsWithValues(const Column& column) {
  std::vector<Row> rows;
  for (Row row = 0; row < column.size(); ++row) {
    if (!column.missingAt(row)) rows.push_back(row);
  }
  if (rows.empty()) throw Error("It has no values in the sample.");
  return rows;
}

std::vector<Column> pairIndicators(const Column& twins, const Column& sameSex) {
  std::vector<double> opposite(twins.numbers().begin(), twins.numbers().end());
  const Numbers& same = sameSex.numbers();
  for (std::size_t row = 0; row < opposite.size(); ++row) opposite[row] -= same[row];
  return {sameSex, Column::numeric(twins.name(), std::move(opposite))};
}

class TwinIvAnalysis final : public Analysis {
 public:
  TwinIvAnalysis()
      : Analysis({.kind = "twin-iv",
                  .question = "What does one more child do?",
                  .method = "The corrected twin instrument",
                  .topic = Topic::Instruments,
                  .citation = kTwinsCitation}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const Interval range{inputs[thetaLow_], inputs[thetaHigh_]};
    if (range.low > range.high) {
      throw Error("The lowest θ of the bounds (theta_low) is above the highest (theta_high).");
    }
    Progress& progress = workspace.progress();
    const PreparedTwins& prepared = workspace.keep(
        "study", thetasAnd({&placebos_, &siblings_, &bootstrap_, &exclusion_, &seed_}),
        [&] { return prepare(inputs, progress); });
    const TwinExtras& extras =
        workspace.keep("extras", thetasAnd({&bootstrap_, &exclusion_, &seed_}),
                       [&] { return fitExtras(inputs, prepared, progress); });
    const TwinStudy& study = prepared.study;
    const double theta = inputs[theta_];
    const std::vector<NamedInstrument> twins = twinInstruments(study, theta);
    std::vector<NamedInstrument> all = twins;
    if (extras.siblings) {
      all.push_back({Cell::keyed("same-sex-siblings", "Same-sex siblings"), {}, *extras.siblings});
    }

    Report report{
        .figures = {thetaFigure(study, theta), instrumentsFigure(study, all)},
        .tables = {twinEstimatesTable(study, all), thetaBoundsTable(study, range)},
        .warnings = joined(prepared.warnings, extras.warnings),
        .notes = joined({prepared.sample.summary()}, extras.notes),
        .sliders = {{.option = "theta", .label = "θ", .value = theta, .min = -1, .max = 1}}};
    if (const std::optional<Column> weights = inputs[weights_]) {
      report.notes.push_back("Weighted by " + inQuotes(weights->name()) + ", as is λ.");
    }
    addTwinValues(report, study, theta);
    addTwinRemarks(report, study, all, inputs[errors_]);
    addTwinModels(report, study, all, inputs[errors_]);
    if (!extras.placebos.empty())
      report.tables.push_back(placeboTable(study, twins, extras.placebos));
    addResampling(report, study, twins, inputs, workspace);
    return report;
  }

 private:
  std::vector<const Option*> thetasAnd(const std::vector<const Option*>& more) const {
    return joined({&theta_, &thetaLow_, &thetaHigh_}, more);
  }

  PreparedTwins prepare(const Inputs& inputs, Progress& progress) const {
    const ErrorChoice errors = inputs[errors_];
    const TwinColumns births = inputs[twins_];
    const Column outcome = inputs[outcome_];
    const Column treatment = inputs[treatment_];
    if (outcome.name() == treatment.name()) {
      throw Error("{} is both the outcome and the treatment. Choose two variables.",
                  inQuotes(outcome.name()));
    }
    const std::vector<Term> controls = inputs[controls_];
    const std::vector<Term> covariates = inputs.has(balance_) ? inputs[balance_] : controls;
    Needs needs{.weights = inputs[weights_]};
    needs.add(outcome).add(treatment).add(births.twins).add(births.sameSex);
    needs.add(controls).add(covariates).add(errors.cluster);
    const Sample sample(inputs[data_], needs);

    Mothers mothers{.outcome = sample[outcome],
                    .treatment = sample[treatment],
                    .indicators = pairIndicators(sample[births.twins], sample[births.sameSex]),
                    .controls = sample[controls],
                    .weights = sample.weights(),
                    .errors = errors.kind,
                    .level = inputs[level_]};
    mothers.covariates = inputs.has(balance_) ? sample[covariates] : mothers.controls;
    if (errors.cluster) mothers.clusters = sample[*errors.cluster];
    TwinStudy study{mothers, TwinIv(mothers, inputs[shareOfBoys_], progress), twinSupport(mothers)};
    if (!isMissing(study.model.thetaMin()))
      study.best.emplace(study.model, mothers.level, progress);
    const auto* truth = inputs[data_].origin<MothersTruth>();
    if (truth != nullptr && outcome.name() == MothersTruth::kOutcome &&
        treatment.name() == MothersTruth::kTreatment) {
      study.truth = truth->model;
    }
    constexpr int kSteps = 200;
    progress.begin("Tracing θ", kSteps + 1);
    for (int step = 0; step <= kSteps; ++step) {
      study.thetas.push_back((2.0 * step - kSteps) / kSteps);
      study.fits.push_back(study.model.fit(study.model.corrected(study.thetas.back())));
      progress.advance();
    }
    return {sample, std::move(study), births.warnings};
  }

  TwinExtras fitExtras(const Inputs& inputs, const PreparedTwins& prepared,
                       Progress& progress) const {
    TwinExtras extras;
    const TwinStudy& study = prepared.study;
    const std::vector<Column> placebos = inputs[placebos_];
    const Mothers scored =
        placebos.empty() ? study.mothers : study.model.withBalanceScores(study.mothers);
    for (const Column& column : placebos) {
      Mothers mothers = scored;
      mothers.outcome = prepared.sample[column];
      mothers.covariates.clear();
      try {
        mothers = mothers.select(rowsWithValues(mothers.outcome));
        extras.placebos.push_back({{column.name(), column.title()},
                                   mothers.size(),
                                   TwinIv(mothers, inputs[shareOfBoys_], progress)});
        Placebo& added = extras.placebos.back();
        if (study.best) added.pAtBestBalance = study.best->pOfNoEffect(added.model, progress);
      } catch (const Error& error) {
        extras.warnings.push_back(
            fmt::format("The placebo {} is left out. {}", inQuotes(column.name()), error.what()));
      }
    }
    if (const std::optional<Column> column = inputs[siblings_]) {
      Mothers mothers = study.mothers;
      mothers.indicators = {prepared.sample[indicatorOf(*column)]};
      try {
        mothers = mothers.select(rowsWithValues(mothers.indicators[0]));
        extras.siblings = fitIndicator(mothers, progress);
        if (mothers.size() < prepared.sample.size()) {
          extras.notes.push_back(fmt::format("The same-sex sibling instrument uses the {} with {}.",
                                             counted(mothers.size(), "row"),
                                             inQuotes(column->name())));
        }
      } catch (const Error& error) {
        extras.warnings.push_back(
            fmt::format("The same-sex sibling instrument is left out. {}", error.what()));
      }
    }
    return extras;
  }

  void addResampling(Report& report, const TwinStudy& study,
                     const std::vector<NamedInstrument>& twins, const Inputs& inputs,
                     Workspace& workspace) const {
    if (const TwinDraws wanted{inputs[bootstrap_], inputs[seed_]}; wanted.count > 0) {
      const auto& draws =
          workspace.keep("bootstrap", thetasAnd({&placebos_, &siblings_, &exclusion_}), [&] {
            return bootstrapTwinIv(study.mothers, inputs[shareOfBoys_], wanted,
                                   workspace.progress());
          });
      report.tables.push_back(twinBootstrapTable(study, twins, draws));
      report.notes.push_back(fmt::format(
          "The bootstrap has {} of {}, with the seed {}.", counted(wanted.count, "draw"),
          study.mothers.clusters ? "clusters" : "mothers", wanted.seed));
      if (std::ssize(draws) < wanted.count) {
        report.warnings.push_back(
            fmt::format("The bootstrap leaves out {} with too few twins or too little variation.",
                        counted(wanted.count - draws.size(), "draw")));
      }
      if (draws.size() < 2) report.warnings.emplace_back("A bootstrap needs at least two draws.");
    }
    const TwinDraws wanted{inputs[exclusion_], inputs[seed_]};
    if (wanted.count > 0 && isMissing(study.model.fit(kAllTwins).balanceF.statistic)) {
      report.warnings.emplace_back("The random-exclusion check is left out: it needs a balance F.");
    } else if (wanted.count > 0) {
      const auto& draws = workspace.keep(
          "exclusion", thetasAnd({&placebos_, &siblings_, &bootstrap_}),
          [&] { return balanceAfterRandomExclusion(study.mothers, wanted, workspace.progress()); });
      report.tables.push_back(randomExclusionTable(study, draws));
      report.notes.push_back(
          fmt::format("Twins are left out at random with the seed {}.", wanted.seed));
    }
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
  ColumnsOption placebos_{
      options_,
      {"placebos", "Placebo outcomes", "Measured before the birth.", kChecksSection},
      data_};
  OptionalColumnOption siblings_{options_,
                                 {"same_sex_siblings", "Same-sex siblings",
                                  "1 if the first two children are of one sex.", kChecksSection},
                                 data_,
                                 {.accepts = Accepts::Anything}};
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
