#include "core/uncles/uncle_models.h"

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/uncles/standardize.h"

namespace kinscope {
namespace {

UncleProblem cutAndScaled(UncleProblem problem, const std::vector<Sample>& samples) {
  const Sample &main = samples.front(), &proxies = samples.back();
  const auto scale = [&](Column& column, const std::optional<Column>& cohort,
                         const Sample& sample) {
    column.numbers();  // before the cut, so that an error cites the table's row
    column = sample[column];
    if (!problem.standardize) return;
    column = standardized(column, cohort ? std::optional(sample[*cohort]) : std::nullopt,
                          sample.weights());
  };
  scale(problem.outcome, problem.cohort, main);
  for (TraitColumns& trait : problem.traits) {
    scale(trait.father, trait.fatherCohort, main);
    if (trait.paternal) scale(*trait.paternal, trait.paternalCohort, main);
    if (trait.maternal) scale(*trait.maternal, trait.maternalCohort, main);
    ProxyColumns& proxy = trait.proxy;
    for (auto* column : {&proxy.men, &proxy.women, &proxy.paternal, &proxy.maternal}) {
      if (*column) scale(**column, {}, proxies);
    }
    if (samples.size() > 1) continue;
    proxy.paternal = trait.paternal;
    proxy.maternal = trait.maternal;
  }
  for (std::size_t s = 0; s < samples.size(); ++s) {
    UncleSource& source = problem.sources[s];
    source.controls = samples[s][source.controls];
    if (source.cluster) source.cluster = samples[s][*source.cluster];
  }
  return problem;
}

ModelRows completeRows(std::string title, const Sample& sample,
                       const std::vector<Column>& columns) {
  ModelRows rows{std::move(title), sample, std::vector<Row>(sample.size())};
  std::iota(rows.places.begin(), rows.places.end(), 0);
  std::vector<Row> kept;
  for (const Column& column : columns) {
    kept.clear();
    for (Row i = 0; i < rows.places.size(); ++i) {
      if (!column.missingAt(rows.places[i])) kept.push_back(i);
    }
    if (kept.empty()) {
      throw Error(
          "The sample is empty: the {} with the other variables all lack {}. Leave out a variable "
          "with few values.",
          counted(rows.places.size(), "row"), inQuotes(column.name()));
    }
    rows.sample = rows.sample.select(kept, "missing " + inQuotes(column.name()));
    for (std::size_t i = 0; i < kept.size(); ++i) rows.places[i] = rows.places[kept[i]];
    rows.places.resize(kept.size());
  }
  return rows;
}

class UncleModelFitter {
 public:
  UncleModelFitter(UncleModels& models, const std::vector<Sample>& samples, Progress& progress)
      : models_(models), used_(models.used), samples_(samples), progress_(progress) {}

  void fitFather() {
    const ModelRows rows = sonsWith(1, "OLS and IV");
    const RegressionProblem problem = fatherProblem(rows);
    models_.iv = {fitFatherIv(problem, progress_), rows.places};
    models_.ols = {fitFatherOls(problem, progress_), rows.places};
  }

  void fitAllRows() {
    const ModelRows rows = sonsWith(0, "Corrected OLS");
    models_.allRows = {fitFatherOls(fatherProblem(rows), progress_), rows.places};
  }

  void fitParents() {
    const ModelRows rows = sonsWith(2, "Both parents");
    BothParentsProblem problem{.outcome = rows[used_.outcome], .uncles = uncleSample(rows, 0)};
    for (const TraitColumns& trait : used_.traits) {
      problem.uncles.paternal.push_back(rows[trait.paternal.value()]);
      problem.uncles.maternal.push_back(rows[trait.maternal.value()]);
      ParentTrait& added = problem.traits.emplace_back(ParentTrait{
          rows[trait.father], trait.parents, trait.siblingRatio.value_or(KnownRatio())});
      if (trait.proxy.paternal.value().name() == trait.proxy.maternal.value().name()) {
        problem.proxiesHaveInLaws = false;
      }
      if (trait.parents == Parents::FatherOnly || !trait.proxy.men) continue;
      added.proxies = {proxySample(*trait.proxy.men), proxySample(trait.proxy.women.value())};
    }
    models_.parents = solveBothParents(problem);
    models_.parentsProblem = std::move(problem);
  }

 private:
  Needs needsOf(std::size_t source) const {
    return Needs().add(used_.sources[source].controls).add(used_.sources[source].cluster);
  }

  // With the son, the father and the first `uncles` of the paternal and the maternal uncle.
  ModelRows sonsWith(int uncles, const char* title) {
    Needs needs = needsOf(0).add(used_.outcome);
    for (const TraitColumns& trait : used_.traits) {
      needs.add(trait.father);
      if (uncles >= 1) needs.add(trait.paternal);
      if (uncles >= 2) needs.add(trait.maternal);
    }
    return models_.rows.emplace_back(completeRows(title, samples_.front(), needs.columns));
  }

  // The errors of a resampling come later, from draws that standardise again.
  RegressionProblem fatherProblem(const ModelRows& rows) const {
    RegressionProblem problem{.sample = rows.sample,
                              .outcome = rows[used_.outcome],
                              .controls = rows[used_.sources[0].controls],
                              .resamples = false,
                              .level = used_.level};
    for (const TraitColumns& trait : used_.traits) {
      problem.endogenous.push_back({rows[trait.father]});
      if (trait.paternal) problem.instruments.push_back({rows[*trait.paternal]});
    }
    return problem;
  }

  UncleSample uncleSample(const ModelRows& rows, std::size_t source) const {
    return {.controls = rows[used_.sources[source].controls],
            .weights = rows.sample.weights(),
            .source = source,
            .rows = rows.places};
  }

  ProxySample proxySample(const Column& proxy) {
    const std::size_t source = samples_.size() - 1;
    Needs needs = needsOf(source).add(proxy);
    for (const TraitColumns& trait : used_.traits) {
      needs.add(trait.proxy.paternal).add(trait.proxy.maternal);
    }
    const ModelRows& rows = models_.rows.emplace_back(
        completeRows("The proxy " + inQuotes(proxy.name()), samples_[source], needs.columns));
    ProxySample cut{rows[proxy], uncleSample(rows, source)};
    for (const TraitColumns& trait : used_.traits) {
      cut.uncles.paternal.push_back(rows[trait.proxy.paternal.value()]);
      cut.uncles.maternal.push_back(rows[trait.proxy.maternal.value()]);
    }
    return cut;
  }

  UncleModels& models_;
  const UncleProblem& used_;
  const std::vector<Sample>& samples_;
  Progress& progress_;
};

}  // namespace

Column ModelRows::operator[](const Column& column) const {
  return places.size() == column.size() ? column : column.select(places);
}

std::vector<Term> ModelRows::operator[](std::vector<Term> terms) const {
  for (Term& term : terms) {
    if (places.size() < term.column.size()) term = term.select(places);
  }
  return terms;
}

UncleModels fitUncleModels(const UncleProblem& problem, const std::vector<Sample>& samples,
                           Progress& progress) {
  UncleModels models{cutAndScaled(problem, samples)};
  UncleModelFitter fitter(models, samples, progress);
  const std::vector<TraitColumns>& traits = problem.traits;
  if (traits[0].paternal) fitter.fitFather();
  if (std::ranges::any_of(traits, [](const auto& one) { return one.reliability.has_value(); })) {
    fitter.fitAllRows();
  }
  if (!traits[0].maternal) return models;
  try {
    fitter.fitParents();
  } catch (const Error& error) {
    models.parentsFailure = error.what();
  }
  return models;
}

}  // namespace kinscope
