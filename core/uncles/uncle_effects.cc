#include "core/uncles/uncle_effects.h"

#include <algorithm>
#include <cmath>

#include "core/stats/covariance.h"
#include "core/stats/resampling.h"
#include "core/uncles/parents_bootstrap.h"

namespace kinscope {
namespace {

// Gathers every estimate of the models under a key, with the influence on it of each row and of
// each known ratio. A draw has the values alone. The steps of the model of both parents come last:
// they get errors, but are not handed on.
class UncleLedger {
 public:
  UncleLedger(UncleModels& models, const std::vector<Sample>& samples, Progress& progress)
      : models_(models),
        samples_(samples),
        traits_(models.used.traits),
        isDraw_(samples.front().sampling().isDraw) {
    if (models.parentsProblem && !isDraw_) {
      ofParents_ = influenceOnBothParents(*models.parentsProblem, samples, progress);
    }
    if (models.iv) addFathers(UncleModel::Iv, {"iv", "IV"}, *models.iv, true);
    if (models.ols) addFathers(UncleModel::Ols, {"ols", "OLS"}, *models.ols, true);
    if (models.parents && models.parentsProblem)
      addParents(*models.parents, *models.parentsProblem);
    if (models.iv) addReliabilities(models.iv->fit);
    if (models.allRows) addAllRows(*models.allRows);
    handedOn_ = std::ssize(entries_);
    if (models.parents) addSteps(*models.parents);
  }

  Estimates values() const {
    Estimates all{.level = models_.used.level};
    for (const Entry& entry : entries_) all.quantities.push_back(entry.quantity);
    return all;
  }

  // Each estimate keeps any error of its own. Correlations are those of the influence values.
  Estimates linearised(Progress& progress) const {
    Estimates all = values();
    Matrix linear = knownCovariance();
    for (std::size_t s = 0; s < samples_.size(); ++s) {
      Matrix rows = Matrix::Zero(static_cast<Index>(samples_[s].size()), all.size());
      for (Index j = 0; j < all.size(); ++j) {
        if (entries_[j].influence[s].size() > 0) rows.col(j) = entries_[j].influence[s];
      }
      linear += covarianceOf(scoresOf(rows), samples_[s].sampling(), progress);
      all.influence.push_back(influenceOf(s, std::move(rows)));
    }
    Vector errors = linear.diagonal().cwiseSqrt(), scales = Vector::Ones(all.size());
    for (Index j = 0; j < all.size(); ++j) {
      const Entry& entry = entries_[j];
      const double own =
          entry.inParents != nullptr ? entry.inParents->se : entry.quantity.estimate.se;
      if (isMissing(own) && entry.inParents != nullptr && isResampled()) continue;
      scales[j] = errors[j] > 0 ? own / errors[j] : 0;
      errors[j] = own;
    }
    Matrix covariance = scales.asDiagonal() * linear * scales.asDiagonal();
    covariance.diagonal() = errors.cwiseAbs2();
    all.setCovariance(std::move(covariance));
    return all;
  }

  bool isResampled() const {
    return std::ranges::any_of(samples_,
                               [](const Sample& s) { return s.sampling().isResampled(); });
  }

  // What the errors of typed ratios add.
  Matrix knownCovariance() const {
    Matrix known = Matrix::Zero(2 * std::ssize(traits_), std::ssize(entries_));
    for (Index j = 0; j < known.cols(); ++j) {
      if (entries_[j].known.size() > 0) known.col(j) = entries_[j].known;
    }
    return known.transpose() * known;
  }

  void handOn(Estimates all, UncleEffects& result) const {
    for (Index j = 0; j < all.size(); ++j) {
      const Entry& entry = entries_[j];
      const Estimate& estimate = all.quantities[j].estimate;
      if (entry.inParents != nullptr) *entry.inParents = estimate;
      if (!entry.model) continue;
      result.effects.push_back(
          {*entry.model, entry.role, estimate, static_cast<std::size_t>(entry.quantity.people)});
    }
    std::ranges::stable_sort(result.effects, {}, &UncleEstimate::model);
    for (std::size_t trait = 0; models_.iv && trait < traits_.size(); ++trait) {
      const Estimate& iv = all.quantities[trait].estimate;
      const Estimate& ols = all.quantities[traits_.size() + trait].estimate;
      result.reliability.push_back(
          {all.quantities[firstReliability_ + trait].estimate, iv, reliabilityError(ols, iv, 0)});
    }
    all.quantities.resize(handedOn_);
    all.covariance.conservativeResize(handedOn_, handedOn_);
    if (all.draws > 0) all.failedDraws.resize(handedOn_);
    for (std::size_t s = 0; s < samples_.size(); ++s) {
      Matrix rows(static_cast<Index>(samples_[s].size()), handedOn_);
      for (Index j = 0; j < handedOn_; ++j) rows.col(j) = all.influence[s].of(j);
      all.influence[s] = influenceOf(s, std::move(rows));
    }
    result.estimates = std::move(all);
  }

 private:
  struct Entry {
    Quantity quantity;
    std::optional<UncleModel> model;  // if it is an effect
    ParentRole role;
    Estimate* inParents = nullptr;
    std::array<Vector, 2> influence;  // of the rows of each source; empty for none
    Vector known;  // of one error of each trait's sibling ratio, then of its reliability
  };

  Influence influenceOf(std::size_t source, Matrix rows) const {
    const auto shared = std::make_shared<const Matrix>(std::move(rows));
    return {samples_[source], [shared](Index j) { return Vector(shared->col(j)); }};
  }

  // With one trait the keys do not name it, so that runs over traits can be compared.
  TermName named(const TermName& name, std::size_t trait) const {
    if (traits_.size() == 1) return name;
    const Column& father = traits_[trait].father;
    return {name.key + ":" + father.name(), name.title + ": " + father.title()};
  }

  // The fewest degrees of freedom among the first so many sources; infinite unless one is a survey.
  double surveyDegrees(std::size_t sources) const {
    double degrees = kInfinity;
    for (std::size_t s = 0; s < sources; ++s) {
      const Sampling& sampling = samples_[s].sampling();
      if (sampling.isSurvey()) degrees = std::min(degrees, sampling.degreesOfFreedom(1));
    }
    return degrees;
  }

  Entry fatherEntry(UncleModel model, const TermName& name, const UncleModels::Father& father,
                    std::size_t trait, bool focal) const {
    const RegressionResult& regression = father.fit.regression;
    Entry entry{{named(name, trait), father.fit.slopes[trait], regression.degreesOfFreedom,
                 static_cast<double>(father.places.size()), focal},
                model,
                {Parent::Father, trait}};
    if (isDraw_) return entry;
    entry.influence[0] = Vector::Zero(static_cast<Index>(samples_[0].size()));
    entry.influence[0](father.places) =
        regression.estimates.influence.front().of(father.fit.places[trait]);
    return entry;
  }

  void addFathers(UncleModel model, const TermName& name, const UncleModels::Father& father,
                  bool focal) {
    for (std::size_t trait = 0; trait < traits_.size(); ++trait) {
      entries_.push_back(fatherEntry(model, name, father, trait, focal));
    }
  }

  void addReliabilities(const FatherFit& fit) {
    firstReliability_ = entries_.size();
    for (std::size_t trait = 0; trait < traits_.size(); ++trait) {
      const Entry &iv = entries_[trait], &ols = entries_[traits_.size() + trait];
      const double below = iv.quantity.estimate.value, ratio = ols.quantity.estimate.value / below;
      Entry entry{iv.quantity};
      entry.quantity.name = named({"reliability", "Reliability"}, trait);
      entry.quantity.estimate = {std::isfinite(ratio) ? ratio : kMissing};
      if (fit.regression.iv && std::isfinite(ratio)) {
        entry.quantity.estimate.se = reliabilityError(ols.quantity.estimate, iv.quantity.estimate,
                                                      fit.regression.iv->covariancesWithOls[trait]);
        entry.influence[0] = (ols.influence[0] - ratio * iv.influence[0]) / below;
      }
      entries_.push_back(std::move(entry));
    }
  }

  void addAllRows(const UncleModels::Father& father) {
    if (!models_.ols) {
      addFathers(UncleModel::Ols, {"ols", "OLS"}, father, true);
    } else if (isDraw_ || models_.ols->places.size() < father.places.size()) {
      addFathers(UncleModel::OlsAllRows, {"ols-all-rows", "OLS, all rows"}, father, false);
    }
    for (std::size_t trait = 0; trait < traits_.size(); ++trait) {
      const std::optional<KnownRatio>& known = traits_[trait].reliability;
      if (!known) continue;
      Entry entry = fatherEntry(UncleModel::Corrected, {"corrected", "OLS, corrected"}, father,
                                trait, !models_.iv);
      Estimate& estimate = entry.quantity.estimate =
          correctedByRatio(father.fit.slopes[trait], *known);
      entry.quantity.degrees = surveyDegrees(1);
      entry.influence[0] /= known->value;
      entry.known =
          -estimate.value * known->se / known->value *
          Vector::Unit(2 * std::ssize(traits_), static_cast<Index>(traits_.size() + trait));
      entries_.push_back(std::move(entry));
    }
  }

  Entry& addOfParents(BothParentsResult& parents, Estimate& estimate, TermName name) {
    Entry& entry = entries_.emplace_back(Entry{
        .quantity = {std::move(name), estimate, surveyDegrees(samples_.size()), parentRows_, false},
        .inParents = &estimate});
    if (isDraw_) return entry;
    const std::vector<Estimate*> all = parents.estimates();
    const Index j = std::ranges::find(all, &estimate) - all.begin();
    for (std::size_t s = 0; s < samples_.size(); ++s)
      entry.influence[s] = ofParents_.rows[s].col(j);
    entry.known = Vector::Zero(2 * std::ssize(traits_));
    entry.known.head(std::ssize(traits_)) = ofParents_.siblingRatios.col(j);
    return entry;
  }

  void addParents(BothParentsResult& parents, const BothParentsProblem& problem) {
    parentRows_ = static_cast<double>(problem.outcome.size());
    const bool adjusted = std::ranges::any_of(problem.traits, [](const ParentTrait& trait) {
      return trait.parents != Parents::FatherOnly &&
             (trait.proxies || trait.siblingRatio.value != 1);
    });
    for (ParentEffect& one : parents.effects) {
      const TermName parent = one.role.parent == Parent::Father ? TermName{"father", "Father"}
                                                                : TermName{"mother", "Mother"};
      const auto add = [&](UncleModel model, Estimate& estimate, const TermName& name) {
        Entry& entry = addOfParents(parents, estimate, named(name, one.role.trait));
        entry.model = model;
        entry.role = one.role;
        entry.quantity.focal = model == UncleModel::BothParents;
      };
      add(UncleModel::BothParents, one.effect, {parent.key, parent.title + ", of both parents"});
      if (!adjusted) continue;
      add(UncleModel::Homogeneous, one.homogeneous,
          {parent.key + "-homogeneous", parent.title + ", unadjusted"});
    }
    for (SiblingCorrelation& one : parents.siblingCorrelations) {
      addOfParents(parents, one.relative,
                   named({"sibling-ratio", "Relative sibling correlation"}, one.trait));
    }
  }

  void addSteps(BothParentsResult& parents) {
    int step = 0;
    for (Estimate* estimate : parents.estimates()) {
      if (std::ranges::count(entries_, estimate, &Entry::inParents) > 0) continue;
      addOfParents(parents, *estimate, {"step " + std::to_string(++step)});
    }
  }

  UncleModels& models_;
  const std::vector<Sample>& samples_;
  const std::vector<TraitColumns>& traits_;
  bool isDraw_;
  ParentsInfluence ofParents_;
  double parentRows_ = kMissing;
  std::vector<Entry> entries_;  // IV and then OLS come first
  std::size_t firstReliability_ = 0;
  Index handedOn_ = 0;
};

}  // namespace

UncleEffects estimateUncleEffects(const UncleProblem& problem, const std::vector<Sample>& samples,
                                  const ParentsBootstrap& parents, Progress& progress) {
  UncleEffects result{fitUncleModels(problem, samples, progress)};
  UncleModels& models = result.models;
  const UncleLedger ledger(models, samples, progress);
  if (models.parents && models.parentsProblem && !ledger.isResampled()) {
    result.failedParentDraws =
        bootstrapBothParents(*models.parents, *models.parentsProblem, samples, parents.clusterRanks,
                             parents.bootstrap, progress);
  }
  Estimates all = ledger.linearised(progress);
  const auto refit = [&](const std::vector<Sample>& draw) {
    UncleModels drawn = fitUncleModels(problem, draw, progress);
    return UncleLedger(drawn, draw, progress).values();
  };
  resample(all, samples, refit, progress);
  if (all.draws > 0) all.setCovariance(all.covariance + ledger.knownCovariance());
  all.subject = "Effect on " + problem.outcome.title();
  ledger.handOn(std::move(all), result);
  return result;
}

}  // namespace kinscope
