#include <fmt/core.h>

#include <cmath>

#include "core/analyses/estimate_report.h"
#include "core/analyses/instruments/instruments.h"
#include "core/analyses/instruments/twin_report.h"
#include "core/analyses/model_warnings.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

void addBalanceRemarks(Report& report, const TwinIv& model) {
  if (!model.hasCovariates()) {
    report.warnings.emplace_back(
        "There is no balance test, and no θ of best balance, without controls or balance "
        "covariates to test.");
  } else if (isMissing(model.fit(model.corrected(0)).balanceF.statistic)) {
    report.warnings.emplace_back(
        "The balance F is empty because its covariance is singular, as it is when categories have "
        "no twins or there are fewer clusters than covariates. Use fewer balance covariates.");
  } else if (isMissing(model.thetaMin())) {
    report.warnings.emplace_back("θ does not change the instrument, so no θ balances it best.");
  } else if (std::abs(model.thetaMin()) > 0.999) {
    report.warnings.push_back(fmt::format(
        "The balance F is lowest at the edge, θ = {}, so the covariates do not pin θ down.",
        thetaText(model.thetaMin())));
  }
}

void addSupportWarnings(Report& report, const TwinStudy& study) {
  constexpr double kFewestPairs = 25;
  const TwinSupport& support = study.support;
  if (support.pairs < kFewestPairs) {
    const bool plain = study.sample.weights().empty() && !study.sample.sampling().clusters;
    report.warnings.push_back(fmt::format(
        "The rarer kind of twins {} only {}, so the intervals and tests are not to be trusted.",
        plain ? "has" : "counts, given the weights and clusters, as",
        counted(std::lround(support.pairs), "pair")));
  } else if (!support.thinCovariates.empty()) {
    std::vector<std::string> names;
    names.reserve(support.thinCovariates.size());
    for (const std::string& name : support.thinCovariates) names.push_back(inQuotes(name));
    report.warnings.push_back(fmt::format(
        "Few twins fall in a category or a tail of {}, so the balance F and the θ of best balance "
        "are not to be trusted. Merge categories, or list other balance covariates.",
        listed(names, "and", 6)));
  }
}

void addStrengthRemarks(Report& report, const std::vector<NamedInstrument>& instruments) {
  std::vector<std::string> weak;
  for (const NamedInstrument& instrument : instruments) {
    const std::string name = inQuotes(instrument.name.title);
    const double strength = instrument.fit.firstStageF.statistic;
    if (isMissing(instrument.fit.effect.value)) {
      report.warnings.push_back(name + " has no first stage, so it gives no estimate.");
    } else if (std::isinf(strength)) {
      report.warnings.push_back(name + " predicts the treatment exactly, so its F is infinite.");
    } else if (strength < kWeakFirstStage && !instrument.estimatesTheta) {
      weak.push_back(fmt::format("{} (F = {})", name, formatNumber(strength, Format::fixed(1))));
    }
  }
  if (weak.empty()) return;
  report.warnings.push_back(fmt::format(
      "The first stage is weak for {}. Trust the Anderson–Rubin set, not the standard error.",
      listed(weak)));
}

std::string twinErrorsNote(const TwinStudy& study, const Estimates& estimates) {
  if (estimates.draws > 0) {
    return fmt::format(
        "Standard errors are {}, and each draw estimates λ and the θ of best balance afresh. The "
        "F statistics, Anderson–Rubin sets and placebos come from their formulas.",
        study.sample.errorWords());
  }
  return fmt::format(
      "Standard errors, F statistics and Anderson–Rubin sets are {}{}. {} take λ and θ as known.",
      study.sample.errorWords(),
      study.mothers.sampling.isSurvey() ? "" : ", with Stata's small-sample factor",
      study.best ? "Except at best balance, they" : "They");
}

}  // namespace

void addTwinValues(Report& report, const TwinStudy& study, const TwinEffects& effects,
                   double theta) {
  const TwinIv& model = study.model;
  const InstrumentFit& now = effects.atChosenTheta().fit;
  report.values = {{"estimate", "Effect at θ", now.effect.value},
                   {"se", "Std. error", now.effect.se},
                   {"first_stage_f", "First-stage F", now.firstStageF.statistic, Format::fixed(1)}};
  if (model.hasCovariates()) {
    report.values.push_back({"balance_f", "Balance F", now.balanceF.statistic, Format::fixed(2)});
    report.values.push_back({"theta_min", "θ of best balance", model.thetaMin(), Format::fixed(2)});
  } else {
    report.values.push_back({"theta_min", "", kMissing});
  }
  if (study.best) {
    const std::vector<Interval>& thetas = study.best->thetas().pieces;
    report.values.push_back({"theta_min_low", "", thetas.front().low});
    report.values.push_back({"theta_min_high", "", thetas.back().high});
  }
  const auto count = [&](const char* name, const char* title, std::size_t number) {
    report.values.push_back({name, title, static_cast<double>(number), Format::count()});
  };
  count("n", "Mothers", study.mothers.size());
  count("same_sex_twins", "", model.counts().sameSex);
  count("opposite_sex_twins", "", model.counts().oppositeSex);
  if (study.mothers.sampling.clusters) count("clusters", "", study.mothers.sampling.units());
  report.values.push_back({"theta", "", theta});
  report.values.push_back({"lambda", "", model.corrected(theta).lambda});
  report.values.push_back({"monozygotic_share", "", model.monozygoticShare()});
}

void addTwinRemarks(Report& report, const TwinStudy& study, const TwinEffects& effects) {
  const TwinIv& model = study.model;
  const std::string pairs = report.mentionCounts(
      fmt::format("{} same-sex and {} opposite-sex pairs of twins",
                  withCommas(model.counts().sameSex), withCommas(model.counts().oppositeSex)));
  if (model.monozygoticShare() <= 0) {
    report.warnings.push_back(fmt::format(
        "There are {}. With so many opposite-sex twins Weinberg's rule leaves no monozygotic ones, "
        "so the corrected instrument has no meaning. Check that same-sex pairs are coded 1.",
        pairs));
  } else {
    report.notes.push_back(fmt::format("There are {}. By Weinberg's rule {:.0f}% are monozygotic.",
                                       pairs, 100 * model.monozygoticShare()));
  }
  addSupportWarnings(report, study);
  addStrengthRemarks(report, effects.instruments);
  addBalanceRemarks(report, model);
  addCollinearWarning(report, model.collinear());
  addFewClustersWarning(report, study.mothers.sampling);
  report.notes.push_back(twinErrorsNote(study, effects.estimates));
}

}  // namespace kinscope
