#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/kinship/citation.h"
#include "core/analyses/kinship/family_tree.h"
#include "core/analyses/kinship/fit_study.h"
#include "core/analyses/kinship/kinship.h"
#include "core/analyses/kinship/labels.h"
#include "core/analyses/kinship/moment_origin.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/parameter_estimates.h"
#include "core/report/declarations.h"
#include "core/stats/estimates.h"

namespace kinscope::kinship {
namespace {

// The one that was asked for. Otherwise a free gamma, or else the first that is free.
std::optional<std::size_t> profiledParameter(const FittedModel& fitted, const std::string& name) {
  if (name == "none") return std::nullopt;
  const std::vector<Parameter>& parameters = fitted.parameters();
  if (const auto index = fitted.specification().find(name)) return index;
  std::optional<std::size_t> first;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (!fitted.identification.parameters[i].free) continue;
    if (parameters[i].quantity == Quantity::Gamma) return i;
    if (!first) first = i;
  }
  return first;
}

std::vector<Value> fitValues(const FitStudy& study) {
  const Identification& found = study.main.identification;
  const std::vector<double> ancestors = study.main.solution().ancestors(2);
  const bool maleLine = study.main.model() == Model::MaleLine;
  const ChiSquaredTest& test = study.main.goodness.test;
  const auto count = [](std::size_t number) { return static_cast<double>(number); };
  std::vector<Value> values = {
      {"rmse", "RMSE", study.main.fit.rmse, Format::fixed(4)},
      {"p", isMissing(test.p) ? "" : "Test of fit, p", test.p, Format::pValue()},
      {"chi_squared", "", test.statistic, Format::fixed(1)},
      {"degrees", "", test.degrees, Format::fixed(1)},
      {"moments", "Moments", count(found.moments), Format::fixed(0)},
      {"free_parameters", "Free parameters", count(found.freeParameters), Format::fixed(0)},
      {"rank", "", count(found.rank), Format::fixed(0)},
      {"starts_at_best", "", static_cast<double>(study.main.fit.startsAtBest), Format::fixed(0)},
      {"father", "Father and son", ancestors[0], Format::fixed(3)},
      {"father_squared", maleLine ? "Its square" : "", ancestors[0] * ancestors[0],
       Format::fixed(3)},
      {"grandfather", "Grandfather", ancestors[1], Format::fixed(3)}};
  if (!maleLine) {
    const Path wife{kMale, {{Relation::Spouse, kFemale}}};
    // Where it is itself a parameter, and a weak one, it stands only beside its interval.
    const auto own = study.main.specification().find("rho_ym_yf");
    const bool doubtful = own && (study.isWeak(*own) || study.hasPerfectSorting());
    values.push_back({"spouses", doubtful ? "" : "Spouses, y",
                      study.main.solution().correlations({wife})[0], Format::fixed(3)});
  }
  if (const auto rho = study.main.specification().find("rho_zm_zf")) {
    values.push_back({"spouses_latent", "Spouses, z", study.main.estimate(*rho), Format::fixed(3)});
  }
  if (study.table.heldOutCount() > 0) {
    const double error = study.table.heldOutError(study.main.predicted);
    values.insert(values.begin() + 1, {"held_out_rmse", "RMSE, held out", error, Format::fixed(4)});
  }
  return values;
}

std::vector<Slider> parameterSliders(const Calibration& calibration) {
  std::vector<Slider> sliders;
  for (const Parameter& parameter : calibration.specification.parameters()) {
    const double unit = calibration.specification.unitOf(parameter);
    const double value = calibration.values[sliders.size()];
    sliders.push_back({"fixed", parameter.name(), parameterLabel(parameter),
                       std::abs(value) < 1e-11 * unit ? 0 : value, parameter.usual().low * unit,
                       parameter.usual().high * unit});
  }
  return sliders;
}

std::vector<Coefficient> parameterCoefficients(const FitStudy& study) {
  std::vector<Coefficient> all;
  for (const Parameter& parameter : study.main.parameters()) {
    const std::size_t i = all.size();
    all.push_back({{parameter.name(), parameterLabel(parameter)},
                   {.value = study.main.estimate(i),
                    .se = study.errors.se[i],
                    .interval = study.errors.intervals[i]}});
  }
  return all;
}

ModelSummary modelSummary(const FitStudy& study, const std::vector<Coefficient>& parameters,
                          const std::vector<Value>& values) {
  ModelSummary summary{.title = modelTitle(study.main.model()),
                       .outcome = "Kinship correlations",
                       .coefficients = summaryOf(parameters),
                       .errors = study.errors.kind.empty() ? "not available" : study.errors.kind};
  for (const Value& value : values) {
    if (value.name == "rmse" || value.name == "moments") summary.statistics.push_back(value);
  }
  return summary;
}

// A name may be left from another model, so it does not stop the fit.
void warnOfName(Report& report, const Option& option, const std::string& name,
                const FittedModel& main) {
  if (name.empty() || name == "none" || main.specification().find(name)) return;
  report.warnings.push_back(fmt::format(
      "{} (option {}): the {} model has no parameter {}.{}", option.about().label,
      inQuotes(option.name()), modelName(main.model()), inQuotes(name),
      didYouMean(name, keywordNames(parameterKeywords(main.model(), main.specification().kin)))));
}

std::string weightWords(const MomentTable& table, const std::optional<Column>& weight) {
  if (!table.shrinkage) return weight ? "Weighted by " + inQuotes(weight->name()) : "Equal weights";
  if (!table.problem.whitening) return "Weighted by the inverse of each correlation’s variance";
  return fmt::format(
      "Weighted by the numbers of families and by how the jackknife’s errors go together, shrunk "
      "by {:.0f}%. The RMSE is that of the decorrelated errors",
      100 * *table.shrinkage);
}

class KinshipFit final : public Analysis {
 public:
  KinshipFit()
      : Analysis({.kind = "kinship-fit",
                  .question = "What do kinship correlations say is passed on?",
                  .method = "Kinship models, by minimum distance",
                  .topic = Topic::Kinship,
                  .citation = kKinshipCitation,
                  .takes = {.designs = false, .counts = false, .resampling = false},
                  .names = {"Kinship model of {data}"}}) {}

  Fields sketchOptions() const override {
    return {
        {"intervals", false},           {"profile", "none"},   {"narrow", "none"}, {"starts", 2.0},
        {"compare", TreeValue::List()}, {"resampling", "none"}};
  }

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const MomentTable& table = workspace.keep<&KinshipFit::moments>(*this);
    const FittedModel& main = workspace.keep<&KinshipFit::fit>(*this);
    const Comparison& others = workspace.keep<&KinshipFit::otherModels>(*this);
    FitStudy study{.table = table,
                   .main = main,
                   .others = others,
                   .level = inputs[own_.level],
                   .automatic = !inputs[own_.model],
                   .independentPairs = inputs[own_.data].origin<pedigree::ModelOrigin>() != nullptr,
                   .linePerRow = inputs[own_.linePerRow],
                   .published = inputs[own_.publishedParameters],
                   .truth = truthBehind(inputs[own_.data], table.problem.specification)};
    const std::vector<Replicate>& replicates = workspace.keep<&KinshipFit::refits>(*this);
    const SamplingErrors& sampling = workspace.keep<&KinshipFit::errors>(*this);
    study.errors = parameterErrors(study, sampling, workspace.keep<&KinshipFit::intervals>(*this));
    const Resampling resampling = inputs[own_.resampling];
    const bool sampled = resampling == Resampling::Bootstrap || resampling == Resampling::Redraws;
    if (sampled && !replicates.empty()) takeErrorsFromRefits(study, replicates, resampling);

    Report report{.values = fitValues(study),
                  .figures = {momentFitFigure(study)},
                  .tables = {parameterTable(study), momentFitTable(study)},
                  .warnings = fitWarnings(study),
                  .notes = conventions(inputs, study),
                  .sliders = parameterSliders(main.fit.calibration)};
    const std::vector<Coefficient> parameters = parameterCoefficients(study);
    report.models = {modelSummary(study, parameters, report.values)};
    addEstimates(
        report, parameterEstimates(parameters, main.identification, sampling.moments, study.level));
    addFigures(report, inputs, study, workspace);
    if (!replicates.empty()) addReplicates(report, study, replicates, refitWords(inputs));
    if (!replicates.empty() && std::ssize(replicates) < inputs[own_.replications]) {
      report.warnings.push_back(fmt::format("Only {} of the {} refits ended at feasible values.",
                                            replicates.size(), inputs[own_.replications]));
    }
    if (const auto asked = main.specification().find(inputs[own_.narrow]);
        asked && !main.identification.parameters[*asked].free) {
      report.notes.push_back("No kinship can narrow " + nameInProse(main.parameters()[*asked]) +
                             ", since it is fixed.");
    }
    if (plannedParameter(inputs, workspace))
      addPlan(report, study, workspace.keep<&KinshipFit::plan>(*this));
    addComparison(report, study);
    addClosedForm(report, study);
    addMaleLineForm(report, study);
    warnOfName(report, own_.profile, inputs[own_.profile], main);
    warnOfName(report, own_.narrow, inputs[own_.narrow], main);
    declareImpersonal(report);
    return report;
  }

 private:
  MomentTable rows(const Inputs& inputs, Workspace&) const { return readMoments(own_, inputs); }

  MomentTable moments(const Inputs& inputs, Workspace& workspace) const {
    return underChosenModel(workspace.keep<&KinshipFit::rows>(*this), own_, inputs);
  }

  FittedModel fit(const Inputs&, Workspace& workspace) const {
    const MomentTable& table = workspace.keep<&KinshipFit::moments>(*this);
    const FitProblem& problem = table.problem;
    if (table.fittedCount() == 0 &&
        ParameterSpace(problem.specification, problem.restrictions).size() > 0) {
      throw Error(
          "There is no correlation to fit: every row is empty, held out or has the weight 0. To "
          "predict only, fix every parameter.");
    }
    return {table, problem, workspace.progress()};
  }

  // It reads no fixed value, not even through the automatic model, so that a drag does not repeat
  // it.
  Comparison otherModels(const Inputs& inputs, Workspace& workspace) const {
    const std::vector<std::string> names = inputs[own_.compare];
    if (names.empty()) return {};
    const MomentTable& table = workspace.keep<&KinshipFit::rows>(*this);
    const std::optional<Model> chosen = inputs[own_.model];
    const auto amongMen = [&](const Moment& moment) {
      return !moment.fitted() || table.problem.covers(Model::MaleLine, moment);
    };
    const bool maleLine =
        chosen ? chosen == Model::MaleLine : std::ranges::all_of(table.problem.moments, amongMen);
    return compareModels(table, readDeviations(own_, inputs, maleLine), names,
                         workspace.progress());
  }

  SamplingErrors errors(const Inputs&, Workspace& workspace) const {
    return samplingErrors(workspace.keep<&KinshipFit::moments>(*this),
                          workspace.keep<&KinshipFit::fit>(*this));
  }

  // The free one that was asked for, or else the one that most needs it.
  std::optional<std::size_t> plannedParameter(const Inputs& inputs, Workspace& workspace) const {
    const FittedModel& main = workspace.keep<&KinshipFit::fit>(*this);
    const std::string asked = inputs[own_.narrow];
    if (asked.empty())
      return leastKnownParameter(main, workspace.keep<&KinshipFit::intervals>(*this));
    const std::optional<std::size_t> index = main.specification().find(asked);
    return index && main.identification.parameters[*index].free ? index : std::nullopt;
  }

  Plan plan(const Inputs& inputs, Workspace& workspace) const {
    const FittedModel& main = workspace.keep<&KinshipFit::fit>(*this);
    return planKinships(
        main.problem, main.fit, workspace.keep<&KinshipFit::errors>(*this).moments,
        {plannedParameter(inputs, workspace).value(), inputs[own_.addedPairs], inputs[own_.level]},
        workspace.progress());
  }

  std::vector<Interval> intervals(const Inputs& inputs, Workspace& workspace) const {
    const FittedModel& main = workspace.keep<&KinshipFit::fit>(*this);
    if (!inputs[own_.intervals]) return std::vector<Interval>(main.parameters().size());
    return profileIntervals(workspace.keep<&KinshipFit::moments>(*this).problem, main.fit,
                            main.identification, workspace.keep<&KinshipFit::errors>(*this).moments,
                            inputs[own_.level], workspace.progress());
  }

  Profile profile(const Inputs& inputs, Workspace& workspace) const {
    const FittedModel& main = workspace.keep<&KinshipFit::fit>(*this);
    return profileOf(workspace.keep<&KinshipFit::moments>(*this).problem, main.fit,
                     profiledParameter(main, inputs[own_.profile]).value(), workspace.progress());
  }

  std::vector<Replicate> refits(const Inputs& inputs, Workspace& workspace) const {
    const FitProblem& problem = workspace.keep<&KinshipFit::moments>(*this).problem;
    const FittedModel& main = workspace.keep<&KinshipFit::fit>(*this);
    const Resampling kind = inputs[own_.resampling];
    if (kind == Resampling::None || main.identification.freeParameters == 0) return {};
    const std::optional<Microdata> microdata =
        Microdata::behind(inputs[own_.data], workspace.keep<&KinshipFit::moments>(*this));
    MomentSampler sampler;
    if (kind == Resampling::Perturbation) {
      sampler = perturbedMoments(problem, inputs[own_.perturbation]);
    } else if (kind == Resampling::Redraws) {
      if (!independentErrors(problem).known()) {
        throw Error(
            "To redraw the correlations (option “resampling”), each that is fitted needs a "
            "standard error or a number of pairs.");
      }
      sampler = redrawnMoments(problem);
    } else if (microdata) {
      sampler = kind == Resampling::Bootstrap
                    ? microdata->bootstrap()
                    : microdata->subsamples(inputs[own_.subsample], inputs[own_.subsampleOf]);
    } else {
      throw Error(
          "Subsamples and the bootstrap (option “resampling”) need the people behind the "
          "correlations. Count the correlations from a pedigree in this project and fit that "
          "table unchanged, or choose perturbed correlations.");
    }
    std::vector<Replicate> replicates =
        replicate(problem, main.fit, sampler, inputs[own_.replications], workspace.progress());
    if (replicates.size() < 2) throw Error("The refits found no feasible values.");
    return replicates;
  }

  std::string refitWords(const Inputs& inputs) const {
    const Resampling kind = inputs[own_.resampling];
    if (kind == Resampling::Bootstrap) return "bootstrap samples by family";
    if (kind == Resampling::Redraws) return "redrawn correlations";
    if (kind == Resampling::Subsamples) {
      const bool people = inputs[own_.subsampleOf] == SubsampleUnit::Individuals;
      return percentText(inputs[own_.subsample]) +
             (people ? " subsamples of individuals" : " subsamples");
    }
    return "correlations perturbed by up to ±" + percentText(inputs[own_.perturbation]);
  }

  // With the tables of their numbers.
  void addFigures(Report& report, const Inputs& inputs, const FitStudy& study,
                  Workspace& workspace) const {
    const std::optional<std::size_t> parameter =
        profiledParameter(study.main, inputs[own_.profile]);
    std::optional<ReportTable> profileNumbers;
    if (parameter && study.table.fittedCount() > 0) {
      const Profile& profile = workspace.keep<&KinshipFit::profile>(*this);
      report.figures.push_back(profileFigure(study, *parameter, profile));
      profileNumbers = profileTable(study, *parameter, profile);
    }
    report.figures.push_back(familyTree(pickedKinship(inputs, study.table)));
    report.figures.push_back(decayFigure(study));
    if (study.table.rows.size() > 8) report.figures.push_back(momentErrorFigure(study));
    if (study.truth || !study.errors.kind.empty()) report.figures.push_back(parameterFigure(study));
    report.tables.push_back(decompositionTable(study));
    report.figures.push_back(decompositionFigure(report.tables.back()));
    report.tables.push_back(ancestorTable(study));
    if (profileNumbers) report.tables.push_back(std::move(*profileNumbers));
  }

  Pool pickedKinship(const Inputs& inputs, const MomentTable& table) const {
    if (!inputs.has(own_.kinship)) return table.rows.back().pool;
    try {
      return parsePool(inputs[own_.kinship]);
    } catch (const Error& error) {
      throw Error("Family tree (option “kinship”): {}", error.what());
    }
  }

  std::vector<std::string> conventions(const Inputs& inputs, const FitStudy& study) const {
    const FitProblem& problem = study.problem();
    const std::size_t rows = study.table.rows.size(), fitted = study.table.fittedCount();
    std::size_t unweighted = 0;
    for (std::size_t row = 0; row < rows; ++row) unweighted += study.table.unweighted(row) ? 1 : 0;
    std::vector<std::string> uses = {fmt::format("{} fitted", fitted)};
    const auto addUse = [&](std::size_t count, const char* use) {
      if (count > 0) uses.push_back(fmt::format("{} {}", count, use));
    };
    addUse(study.table.heldOutCount(), "held out");
    addUse(unweighted, "with the weight 0");
    addUse(rows - fitted - study.table.heldOutCount() - unweighted, "without a correlation");
    std::vector<std::string> notes = {fmt::format("Of {}, {}. {}.", counted(rows, "row"),
                                                  listed(uses),
                                                  weightWords(study.table, inputs[own_.weight]))};
    if (fitted == 0) notes.back() += " With nothing to fit, there is no RMSE.";
    if (study.main.identification.freeParameters > 0) {
      notes.push_back(fmt::format("The best of {} with the seed {}; {} reached it.",
                                  counted(problem.starts, "start"), problem.seed,
                                  study.main.fit.startsAtBest));
    }
    if (!problem.restrictions.equations.empty())
      notes.push_back("Under the constraints " + listed(problem.restrictions.equations) + ".");
    if (std::string words = fitTestWords(study); !words.empty()) notes.push_back(std::move(words));
    const BySex<double>& sd = problem.specification.sd;
    notes.push_back(
        "The correlations in the heading are the model’s, and the grandfather is the father’s "
        "father. " +
        (sd == BySex<double>{1, 1} ? "Variances are shares of the outcome’s."
                                   : std::string("Variances are in the outcome’s units.")));
    const auto open = [](const Path& path) { return path.passes(kEitherSex); };
    if (std::any_of(problem.paths.begin(), problem.paths.end(), open)) {
      notes.emplace_back(study.main.model() == Model::MaleLine
                             ? "Where a kinship leaves a sex open, the male line reads it as male."
                             : "Where a kinship leaves a sex open, the model averages over both.");
    }
    if (study.truth && study.truth->specification.model != study.main.model()) {
      notes.push_back("The data follow the " + modelName(study.truth->specification.model) +
                      " model. True values are shown for its parameters of the same name.");
    }
    return notes;
  }

  FitOptions own_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeKinshipFit() { return std::make_unique<KinshipFit>(); }

}  // namespace kinscope::kinship
