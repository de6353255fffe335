#include "core/uncles/both_parents.h"

#include <Eigen/LU>
#include <algorithm>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/stats/bootstrap.h"
#include "core/uncles/uncle_projection.h"

namespace kinscope {
namespace {

using Roles = std::vector<ParentRole>;

Roles rolesOf(const BothParentsProblem& problem) {
  Roles roles;
  for (std::size_t trait = 0; trait < problem.traits.size(); ++trait) {
    const Parents parents = problem.traits[trait].parents;
    if (parents != Parents::MotherOnly) roles.push_back({Parent::Father, trait});
    if (parents != Parents::FatherOnly) roles.push_back({Parent::Mother, trait});
  }
  return roles;
}

Roles mirrored(Roles roles) {
  for (ParentRole& role : roles) {
    role.parent = role.parent == Parent::Father ? Parent::Mother : Parent::Father;
  }
  return roles;
}

// The units that some samples hold between them, to be drawn together.
class UnitPool {
 public:
  void add(const UncleSample& sample) {
    for (const Code unit : sample.units) {
      if (unit >= std::ssize(held_)) held_.resize(unit + 1);
      size_ += held_[unit] ? 0 : 1;
      held_[unit] = true;
    }
  }

  std::vector<int> draw(Random& random) const {
    const std::vector<int> drawn = bootstrapCounts(size_, random);
    std::vector<int> counts(held_.size());
    for (std::size_t unit = 0, next = 0; unit < held_.size(); ++unit) {
      if (held_[unit]) counts[unit] = drawn[next++];
    }
    return counts;
  }

 private:
  std::vector<bool> held_;
  std::size_t size_ = 0;
};

// What varies between bootstrap draws. Empty counts stand for the sample itself.
struct Resample {
  std::vector<int> counts, proxyCounts;
  std::vector<double> siblingRatios;
};

// The estimates of one sample, with no errors yet.
class StagesSolver {
 public:
  StagesSolver(const BothParentsProblem& problem, const Resample& resample)
      : problem_(problem), resample_(resample), roles_(rolesOf(problem)) {}

  BothParentsResult solve() {
    std::vector<Column> targets;
    for (const ParentTrait& trait : problem_.traits) targets.push_back(trait.father);
    targets.push_back(problem_.outcome);
    const UncleProjection main(problem_.uncles, targets, resample_.counts);

    const Index count = std::ssize(roles_);
    Matrix homogeneous(count, count);  // one column per regressor
    Matrix adjusted(count, count);
    for (Index j = 0; j < count; ++j) {
      const auto [parent, trait] = roles_[j];
      adjusted.col(j) = homogeneous.col(j) =
          main.slopes(trait, parent == Parent::Father ? roles_ : mirrored(roles_));
      if (parent == Parent::Mother) adjusted.col(j).array() *= ratiosFor(trait).array();
    }
    if (!adjusted.allFinite() || std::ssize(independentColumns(adjusted)) < count) {
      throw Error(
          "The uncles do not tell the parents apart: the predicted traits are collinear, or a "
          "proxy's coefficient is zero. Check that each uncle predicts his own sibling.");
    }
    // With one instrument per regressor, the second stage solves for the reduced form.
    const Vector reducedForm = main.slopes(problem_.traits.size(), roles_);
    const Vector effects = leastSquares(adjusted, reducedForm);
    const Vector unadjusted = leastSquares(homogeneous, reducedForm);
    for (Index j = 0; j < count; ++j) {
      ParentEffect effect{roles_[j], {effects[j]}, {unadjusted[j]}};
      for (Index i = 0; i < count; ++i) effect.firstStage.push_back({adjusted(i, j)});
      result_.effects.push_back(std::move(effect));
    }
    result_.determinant = {adjusted.determinant()};
    return result_;
  }

 private:
  Vector ratiosFor(std::size_t trait) {
    const std::optional<Proxies>& proxies = problem_.traits[trait].proxies;
    Vector ratios = Vector::Ones(std::ssize(roles_));
    Roles scaled;
    Positions positions;
    for (Index i = 0; i < ratios.size(); ++i) {
      if (roles_[i].parent == Parent::Father && !(proxies && problem_.proxiesHaveInLaws)) continue;
      ratios[i] = resample_.siblingRatios[trait];
      scaled.push_back(roles_[i]);
      positions.push_back(i);
    }
    if (!proxies) return ratios;

    const auto project = [&](const ProxySample& sample) {
      return UncleProjection(sample.uncles, {sample.proxy},
                             problem_.proxiesShareUnits ? resample_.counts : resample_.proxyCounts);
    };
    const UncleProjection men = project(proxies->men);
    const UncleProjection women = project(proxies->women);
    const Vector below = men.slopes(0, mirrored(scaled));
    const Vector above = women.slopes(0, scaled);
    for (Index i = 0; i < below.size(); ++i) {
      const double ratio = ratios[positions[i]] = above[i] / below[i];
      result_.proxyRatios.push_back({trait, scaled[i], {below[i]}, {above[i]}, {ratio}});
    }
    const double brothers = men.slopes(0, {{Parent::Father, trait}})[0];
    const double mixed = women.slopes(0, {{Parent::Mother, trait}})[0];
    result_.siblingCorrelations.push_back({trait, {brothers}, {mixed}, {mixed / brothers}});
    return ratios;
  }

  const BothParentsProblem& problem_;
  const Resample& resample_;
  Roles roles_;
  BothParentsResult result_;
};

std::vector<Estimate*> estimatesIn(BothParentsResult& result) {
  std::vector<Estimate*> all = {&result.determinant};
  for (ParentEffect& one : result.effects) {
    all.insert(all.end(), {&one.effect, &one.homogeneous});
    for (Estimate& slope : one.firstStage) all.push_back(&slope);
  }
  for (ProxyRatio& one : result.proxyRatios) {
    all.insert(all.end(), {&one.men, &one.women, &one.ratio});
  }
  for (SiblingCorrelation& one : result.siblingCorrelations) {
    all.insert(all.end(), {&one.brothers, &one.brotherAndSister, &one.relative});
  }
  return all;
}

}  // namespace

BothParentsResult fitBothParents(const BothParentsProblem& problem, Progress& progress) {
  Resample original;
  UnitPool pool;
  UnitPool proxyPool;
  pool.add(problem.uncles);
  for (const ParentTrait& trait : problem.traits) {
    original.siblingRatios.push_back(trait.siblingRatio.value);
    if (!trait.proxies) continue;
    (problem.proxiesShareUnits ? pool : proxyPool).add(trait.proxies->men.uncles);
    (problem.proxiesShareUnits ? pool : proxyPool).add(trait.proxies->women.uncles);
  }
  BothParentsResult result = StagesSolver(problem, original).solve();
  const std::vector<Estimate*> estimates = estimatesIn(result);

  std::vector<std::vector<double>> draws(estimates.size(),
                                         std::vector<double>(problem.draws, kMissing));
  progress.begin("Bootstrap", problem.draws);
  parallelFor(problem.draws, [&](std::size_t draw) {
    progress.check();
    Random random(problem.seed, draw);
    Resample resample{pool.draw(random), proxyPool.draw(random)};
    for (const ParentTrait& trait : problem.traits) {
      resample.siblingRatios.push_back(trait.siblingRatio.value +
                                       trait.siblingRatio.se * random.normal());
    }
    try {
      BothParentsResult drawn = StagesSolver(problem, resample).solve();
      const std::vector<Estimate*> values = estimatesIn(drawn);
      for (std::size_t i = 0; i < values.size(); ++i) draws[i][draw] = values[i]->value;
    } catch (const Error&) {
      // A draw that cannot be solved stays missing, and is counted.
    }
    progress.advance();
  });

  for (std::size_t i = 0; i < estimates.size(); ++i) {
    *estimates[i] =
        estimateWith(estimates[i]->value, spreadOf(draws[i], problem.level).se, problem.level);
  }
  result.failedDraws = std::count_if(draws[0].begin(), draws[0].end(), isMissing);
  return result;
}

}  // namespace kinscope
