#include <algorithm>

#include "core/analyses/estimate_report.h"
#include "core/analyses/general/iv_report.h"
#include "core/analyses/instruments/instruments.h"
#include "core/analyses/instruments/shared_parts.h"
#include "core/analyses/instruments/uncle_report.h"
#include "core/analyses/model_warnings.h"
#include "core/base/text.h"
#include "core/data/people.h"
#include "core/uncles/standardize.h"

namespace kinscope {
namespace {

// Each model takes all the rows that have what it needs, so each has its own summary.
void addUncleSamples(Report& report, const UncleRequest& request, const UncleModels& models) {
  for (const ModelRows& rows : models.rows) {
    report.notes.push_back(fmt::format("{}: {}", rows.title, rows.sample.summary()));
  }
  for (std::size_t s = 0; s < request.samples.size(); ++s) {
    const Sample& sample = request.samples[s];
    const std::string lead =
        request.samples.size() > 1 ? inQuotes(request.dataNames[s]) + ": " : "";
    std::vector<std::string> design = sample.notes();
    std::erase(design, sample.summary());
    if (!design.empty()) report.notes.push_back(lead + join(design, " "));
    for (const std::string& warning : sample.warnings()) report.warnings.push_back(lead + warning);
  }
}

void addHeavyTailWarnings(Report& report, const RegressionProblem& problem, bool redrawn) {
  for (const Term& trait : problem.endogenous) {
    const double factor = standardizingFactor(trait.column.numbers(), problem.outcome.numbers(),
                                              problem.sample.weights());
    if (!(factor > 1.1)) continue;
    if (redrawn) {
      report.warnings.push_back(fmt::format(
          "{} or the outcome has heavy tails. The draws allow for the standardising, but the "
          "interval of OLS can still be too short. Logarithms or ranks are safer.",
          inQuotes(trait.column.name())));
      continue;
    }
    report.warnings.push_back(fmt::format(
        "{} or the outcome has heavy tails, so standardising adds noise that the errors leave "
        "out: that of OLS should be about {:.0f}% larger. Choose “Bootstrap the errors” "
        "(resample), which standardises again in each draw, or take logarithms or ranks.",
        inQuotes(trait.column.name()), 100 * (factor - 1)));
  }
}

// The controls' coefficients are not shown, so only the traits are named.
std::vector<ThinCoefficient> thinTraits(const UncleModels& models) {
  std::vector<ThinCoefficient> thin;
  for (const auto* father : {&models.iv, &models.ols, &models.allRows}) {
    if (!*father) continue;
    for (const ThinCoefficient& one : (*father)->fit.regression.thin) {
      const std::string& key = one.term.key;
      const auto isIt = [&](const TraitColumns& trait) { return trait.father.name() == key; };
      const auto named = [&](const ThinCoefficient& other) { return other.term.key == key; };
      if (std::ranges::any_of(models.used.traits, isIt) && std::ranges::none_of(thin, named)) {
        thin.push_back(one);
      }
    }
  }
  return thin;
}

void addUncleErrorRemarks(Report& report, const UncleRequest& request, const UncleEffects& result) {
  const UncleModels& models = result.models;
  const RegressionProblem& first = (models.iv ? models.iv : models.allRows).value().fit.problem;
  const Sampling& sampling = first.sample.sampling();
  const bool redrawn = result.estimates.draws > 0 && sampling.isResampled();
  addFewClustersWarning(report, sampling);
  addThinWarning(report, thinTraits(models), sampling);
  if (models.used.standardize) {
    addHeavyTailWarnings(report, first, redrawn);
    report.notes.push_back(fmt::format(
        "Each trait is standardised over all the rows that have it, within cohort if one is "
        "named{}. A cohort in which it does not vary counts as missing.",
        redrawn ? ", and again in each draw" : ""));
  }
  report.notes.push_back(fmt::format(
      "The errors{} are {}{}.", result.failedParentDraws ? " of OLS and IV" : "",
      first.sample.errorWords(),
      result.estimates.draws > 0 || sampling.isSurvey() ? ""
                                                        : ", with Stata's small-sample factor"));
  if (!sampling.clusters && !sampling.replicates) {
    report.notes.emplace_back(
        "Rows are taken as independent. If some sons are brothers, cluster by father.");
  }
  if (!result.failedParentDraws) return;
  if (*result.failedParentDraws > 0) {
    report.warnings.push_back(fmt::format("The bootstrap leaves out {} with collinear uncles.",
                                          counted(*result.failedParentDraws, "draw")));
  }
  const Bootstrap& bootstrap = request.bootstrap.bootstrap;
  report.notes.push_back(fmt::format(
      "The errors of both parents are from {} of {} through all stages, with the seed {}.{}",
      counted(bootstrap.draws, "bootstrap draw"), drawnUnitsText(sampling), bootstrap.seed,
      sampling.isSurvey() ? "" : " Their intervals are normal."));
}

// The weakest model speaks for all, since the tables set them against each other.
Basis basisOfModels(const UncleModels& models) {
  Basis basis;
  for (const ModelRows& rows : models.rows) basis = weakest(basis, basisOf(rows.sample.sampling()));
  for (const auto* father : {&models.iv, &models.ols, &models.allRows}) {
    if (!*father) continue;
    const FatherFit& fit = (*father)->fit;
    basis = weakest(basis, basisOfRegression(fit.problem, fit.regression));
  }
  return basis;
}

class UncleIv final : public Analysis {
 public:
  UncleIv()
      : Analysis({.kind = "uncle-iv",
                  .question = "How much is passed on, net of measurement error?",
                  .method = "Uncles as instruments",
                  .topic = Topic::Instruments,
                  .citation = kUnclesCitation,
                  .names = {"{outcome} on {traits.father}, instrumented by uncles"}}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const UncleRequest request = inputs[request_];
    const UncleEffects result = estimateUncleEffects(request.problem, request.samples,
                                                     request.bootstrap, workspace.progress());
    const UncleModels& models = result.models;
    Report report;
    addUncleEstimates(report, request, result);
    addUncleSamples(report, request, models);
    if (models.iv) addFatherIvDetails(report, models.used, models.iv->fit, result.reliability);
    if (models.parents) addBothParentsDetails(report, models.used, *models.parents);
    if (!models.parentsFailure.empty()) {
      report.warnings.push_back("The model of both parents is left out. " + models.parentsFailure);
    }
    if (models.parentsProblem && !models.parentsProblem->proxiesHaveInLaws) {
      report.notes.emplace_back(
          "The proxies' data have one brother per row, so only the maternal uncle's coefficients "
          "are scaled.");
    }
    addUncleErrorRemarks(report, request, result);
    addEstimates(report, result.estimates);
    declareOnWholeSample(report, basisOfModels(models));
    return report;
  }

 private:
  UncleOptions request_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeUncleIv() { return std::make_unique<UncleIv>(); }

}  // namespace kinscope
