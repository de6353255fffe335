#include <algorithm>

#include "core/analyses/instruments/instruments.h"
#include "core/analyses/instruments/uncle_report.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/categories.h"
#include "core/uncles/standardize.h"

namespace kinscope {
namespace {

Needs needsOf(const UncleTable& table) {
  Needs needs{.weights = table.weights};
  needs.add(table.controls).add(table.cluster);
  return needs;
}

UncleSample uncleSample(const UncleTable& table, const Sample& sample) {
  UncleSample uncles{.controls = sample[table.controls], .weights = sample.weights()};
  const Groups clusters = table.cluster ? groupsOf(*table.cluster) : Groups();
  for (std::size_t i = 0; i < sample.size(); ++i) {
    const Row row = sample.row(i);
    uncles.units.push_back(table.cluster ? clusters.codes[row] : static_cast<Code>(row));
  }
  return uncles;
}

// Each model takes all the rows that have what it needs.
class UncleRun {
 public:
  UncleRun(const UncleRequest& request, Progress& progress)
      : request_(request), progress_(progress) {}

  Report report() {
    const std::vector<TraitColumns>& traits = request_.traits;
    if (traits[0].paternal) fitFather();
    if (std::any_of(traits.begin(), traits.end(),
                    [](const auto& one) { return one.reliability.has_value(); })) {
      correctOls();
    }
    if (traits[0].maternal) {
      try {
        fitParents();
      } catch (const Error& error) {
        report_.warnings.push_back(
            fmt::format("The model of both parents is left out. {}", error.what()));
      }
    }
    addUncleEstimates(report_, request_, estimates_);
    if (request_.standardize) {
      report_.notes.emplace_back(
          "Each trait is standardised over all the rows that have it, within cohort if one is "
          "named. A cohort in which it does not vary counts as missing.");
    }
    if (request_.main.weights)
      report_.notes.push_back("Weighted by " + inQuotes(request_.main.weights->name()) + ".");
    report_.notes.push_back(
        fmt::format("The errors of OLS and IV are {}, with Stata's small-sample factor.",
                    request_.errors.words()));
    if (!request_.errors.cluster) {
      report_.notes.emplace_back(
          "Rows are taken as independent. If some sons are brothers, cluster by father.");
    }
    return std::move(report_);
  }

 private:
  // The rows with the son, the father and the first `uncles` of the paternal and the maternal
  // uncle.
  Sample sampleWith(int uncles, const char* models) {
    Needs needs = needsOf(request_.main);
    needs.add(request_.outcome);
    for (const TraitColumns& trait : request_.traits) {
      needs.add(trait.father);
      if (uncles >= 1) needs.add(trait.paternal);
      if (uncles >= 2) needs.add(trait.maternal);
    }
    needs.clusters = request_.errors.cluster;
    needs.classical = request_.errors.kind == StandardErrors::Classical;
    Sample sample(*request_.main.table, needs);
    report_.notes.push_back(fmt::format("{}: {}", models, sample.summary()));
    return sample;
  }

  RegressionProblem fatherProblem(const Sample& sample) const {
    RegressionProblem problem{.sample = sample,
                              .outcome = sample[request_.outcome],
                              .controls = sample[request_.main.controls],
                              .resamples = false,
                              .level = request_.level};
    for (const TraitColumns& trait : request_.traits) {
      problem.endogenous.push_back({sample[trait.father]});
      if (trait.paternal) problem.instruments.push_back({sample[*trait.paternal]});
    }
    return problem;
  }

  void addFathers(UncleModel model, const std::vector<Estimate>& slopes, const Sample& sample) {
    for (std::size_t trait = 0; trait < slopes.size(); ++trait) {
      estimates_.push_back({model, {Parent::Father, trait}, slopes[trait], sample.size()});
    }
  }

  void warnOfHeavyTails(const RegressionProblem& problem) {
    for (const Term& trait : problem.endogenous) {
      const double factor = standardizingFactor(trait.column.numbers(), problem.outcome.numbers(),
                                                problem.sample.weights());
      if (!request_.standardize || !(factor > 1.1)) continue;
      report_.warnings.push_back(fmt::format(
          "{} or the outcome has heavy tails, so standardising adds noise that the errors leave "
          "out: that of OLS should be about {:.0f}% larger. Take logarithms or ranks, or turn "
          "standardising off.",
          inQuotes(trait.column.name()), 100 * (factor - 1)));
    }
  }

  void fitFather() {
    const Sample sample = sampleWith(1, "OLS and IV");
    const RegressionProblem problem = fatherProblem(sample);
    const FatherIvResult result = fitFatherIv(problem, progress_);
    addFathers(UncleModel::Ols, result.ols, sample);
    addFathers(UncleModel::Iv, result.iv, sample);
    addFatherIvDetails(report_, request_, problem, result);
    warnOfHeavyTails(problem);
  }

  void correctOls() {
    const Sample sample = sampleWith(0, "Corrected OLS");
    const RegressionProblem problem = fatherProblem(sample);
    const std::vector<Estimate> ols = fitFatherOls(problem, progress_);
    if (estimates_.empty()) warnOfHeavyTails(problem);
    if (estimates_.empty() || estimates_[0].rows < sample.size()) {
      addFathers(estimates_.empty() ? UncleModel::Ols : UncleModel::OlsAllRows, ols, sample);
    }
    for (std::size_t trait = 0; trait < ols.size(); ++trait) {
      if (const std::optional<KnownRatio>& known = request_.traits[trait].reliability) {
        estimates_.push_back({UncleModel::Corrected,
                              {Parent::Father, trait},
                              correctedByRatio(ols[trait], *known, request_.level),
                              sample.size()});
      }
    }
  }

  ProxySample proxySample(const Column& proxy) {
    Needs needs = needsOf(request_.proxies);
    needs.add(proxy);
    for (const TraitColumns& trait : request_.traits)
      needs.add(trait.proxy.paternal).add(trait.proxy.maternal);
    const Sample sample(*request_.proxies.table, needs);
    report_.notes.push_back(
        fmt::format("The proxy {}: {}", inQuotes(proxy.name()), sample.summary()));
    ProxySample cut{sample[proxy], uncleSample(request_.proxies, sample)};
    for (const TraitColumns& trait : request_.traits) {
      cut.uncles.paternal.push_back(sample[trait.proxy.paternal.value()]);
      cut.uncles.maternal.push_back(sample[trait.proxy.maternal.value()]);
    }
    return cut;
  }

  void fitParents() {
    const Sample sample = sampleWith(2, "Both parents");
    BothParentsProblem problem{.outcome = sample[request_.outcome],
                               .uncles = uncleSample(request_.main, sample),
                               .proxiesShareUnits = request_.proxies.table == request_.main.table,
                               .draws = request_.draws,
                               .seed = request_.seed,
                               .level = request_.level};
    bool adjusted = false;
    for (const TraitColumns& trait : request_.traits) {
      problem.uncles.paternal.push_back(sample[trait.paternal.value()]);
      problem.uncles.maternal.push_back(sample[trait.maternal.value()]);
      ParentTrait& added = problem.traits.emplace_back(ParentTrait{
          sample[trait.father], trait.parents, trait.siblingRatio.value_or(KnownRatio())});
      if (trait.proxy.paternal->name() == trait.proxy.maternal->name())
        problem.proxiesHaveInLaws = false;
      if (trait.parents == Parents::FatherOnly) continue;
      if (trait.proxy.men)
        added.proxies = {proxySample(*trait.proxy.men), proxySample(trait.proxy.women.value())};
      adjusted = adjusted || added.proxies || added.siblingRatio.value != 1;
    }
    const BothParentsResult result = fitBothParents(problem, progress_);
    for (const ParentEffect& one : result.effects) {
      estimates_.push_back({UncleModel::BothParents, one.role, one.effect, sample.size()});
    }
    for (const ParentEffect& one : result.effects) {
      if (adjusted)
        estimates_.push_back({UncleModel::Homogeneous, one.role, one.homogeneous, sample.size()});
    }
    if (!problem.proxiesHaveInLaws) {
      report_.notes.emplace_back(
          "The proxies' data have one brother per row, so only the maternal uncle's coefficients "
          "are scaled.");
    }
    addBothParentsDetails(report_, request_, result);
  }

  const UncleRequest& request_;
  Progress& progress_;
  Report report_;
  std::vector<UncleEstimate> estimates_;
};

class UncleIv final : public Analysis {
 public:
  UncleIv()
      : Analysis({.kind = "uncle-iv",
                  .question = "How much is passed on, net of measurement error?",
                  .method = "Uncles as instruments",
                  .topic = Topic::Instruments,
                  .citation = kUnclesCitation}) {}

  Report run(const Inputs& inputs, Workspace& workspace) const override {
    const UncleRequest request = inputs[request_];
    return UncleRun(request, workspace.progress()).report();
  }

 private:
  UncleOptions request_{options_};
};

}  // namespace

std::unique_ptr<const Analysis> makeUncleIv() { return std::make_unique<UncleIv>(); }

}  // namespace kinscope
