#include "core/uncles/both_parents.h"

#include <Eigen/LU>
#include <algorithm>
#include <map>

#include "core/base/error.h"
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

// One of the regressions on the uncles that the estimates are made of.
struct UncleStage {
  const UncleSample* sample = nullptr;
  std::size_t target = 0;  // in the main sample, a father's trait, or after them the son's
  Roles brothers;
};
using StageSlopes = std::function<Vector(const UncleStage&)>;

using Projections = std::map<const UncleSample*, UncleProjection>;

Projections projectAll(const BothParentsProblem& problem, const ParentsDraw& draw) {
  Projections all;
  const auto add = [&](const UncleSample& sample, const std::vector<Column>& targets) {
    all.try_emplace(&sample, sample, targets, draw.multipliers[sample.source]);
  };
  std::vector<Column> targets;
  for (const ParentTrait& trait : problem.traits) {
    targets.push_back(trait.father);
    if (!trait.proxies) continue;
    add(trait.proxies->men.uncles, {trait.proxies->men.proxy});
    add(trait.proxies->women.uncles, {trait.proxies->women.proxy});
  }
  targets.push_back(problem.outcome);
  add(problem.uncles, targets);
  return all;
}

// From the stages' slopes to the estimates. It asks for the stages in a fixed order.
class StagesSolver {
 public:
  StagesSolver(const BothParentsProblem& problem, StageSlopes slopes,
               std::vector<double> siblingRatios)
      : problem_(problem),
        slopes_(std::move(slopes)),
        siblingRatios_(std::move(siblingRatios)),
        roles_(rolesOf(problem)) {}

  BothParentsResult solve() {
    const Index count = std::ssize(roles_);
    Matrix homogeneous(count, count);  // one column per regressor
    Matrix adjusted(count, count);
    for (Index j = 0; j < count; ++j) {
      const auto [parent, trait] = roles_[j];
      adjusted.col(j) = homogeneous.col(j) =
          slopes_({&problem_.uncles, trait, parent == Parent::Father ? roles_ : mirrored(roles_)});
      if (parent == Parent::Mother) adjusted.col(j).array() *= ratiosFor(trait).array();
    }
    if (!adjusted.allFinite() || std::ssize(independentColumns(adjusted)) < count) {
      throw Error(
          "The uncles do not tell the parents apart: the predicted traits are collinear, or a "
          "proxy's coefficient is zero. Check that each uncle predicts his own sibling.");
    }
    // With one instrument per regressor, the second stage solves for the reduced form.
    const Vector reducedForm = slopes_({&problem_.uncles, problem_.traits.size(), roles_});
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
      ratios[i] = siblingRatios_[trait];
      scaled.push_back(roles_[i]);
      positions.push_back(i);
    }
    if (!proxies) return ratios;

    const UncleSample *men = &proxies->men.uncles, *women = &proxies->women.uncles;
    const Vector below = slopes_({men, 0, mirrored(scaled)});
    const Vector above = slopes_({women, 0, scaled});
    for (Index i = 0; i < below.size(); ++i) {
      const double ratio = ratios[positions[i]] = above[i] / below[i];
      result_.proxyRatios.push_back({trait, scaled[i], {below[i]}, {above[i]}, {ratio}});
    }
    const double brothers = slopes_({men, 0, {{Parent::Father, trait}}})[0];
    const double mixed = slopes_({women, 0, {{Parent::Mother, trait}}})[0];
    result_.siblingCorrelations.push_back({trait, {brothers}, {mixed}, {mixed / brothers}});
    return ratios;
  }

  const BothParentsProblem& problem_;
  StageSlopes slopes_;
  std::vector<double> siblingRatios_;
  Roles roles_;
  BothParentsResult result_;
};

std::vector<double> givenRatios(const BothParentsProblem& problem) {
  std::vector<double> ratios;
  ratios.reserve(problem.traits.size());
  for (const ParentTrait& trait : problem.traits) ratios.push_back(trait.siblingRatio.value);
  return ratios;
}

Vector solvedValues(const BothParentsProblem& problem, const std::vector<Vector>& slopes,
                    const std::vector<double>& ratios) {
  std::size_t next = 0;
  const auto replay = [&](const UncleStage&) { return slopes[next++]; };
  BothParentsResult result = StagesSolver(problem, replay, ratios).solve();
  const std::vector<Estimate*> all = result.estimates();
  Vector values(std::ssize(all));
  for (Index j = 0; j < values.size(); ++j) values[j] = all[j]->value;
  return values;
}

}  // namespace

std::vector<Estimate*> BothParentsResult::estimates() {
  std::vector<Estimate*> all = {&determinant};
  for (ParentEffect& one : effects) {
    all.insert(all.end(), {&one.effect, &one.homogeneous});
    for (Estimate& slope : one.firstStage) all.push_back(&slope);
  }
  for (ProxyRatio& one : proxyRatios) all.insert(all.end(), {&one.men, &one.women, &one.ratio});
  for (SiblingCorrelation& one : siblingCorrelations) {
    all.insert(all.end(), {&one.brothers, &one.brotherAndSister, &one.relative});
  }
  return all;
}

BothParentsResult solveBothParents(const BothParentsProblem& problem, const ParentsDraw& draw) {
  const Projections projections = projectAll(problem, draw);
  const auto slopes = [&](const UncleStage& stage) {
    return projections.at(stage.sample).fit(stage.target, stage.brothers).coefficients;
  };
  return StagesSolver(problem, slopes,
                      draw.siblingRatios.empty() ? givenRatios(problem) : draw.siblingRatios)
      .solve();
}

// The chain rule, with numerical derivatives of the estimates by each slope.
ParentsInfluence influenceOnBothParents(const BothParentsProblem& problem,
                                        const std::vector<Sample>& sources, Progress& progress) {
  const Projections projections = projectAll(problem, {});
  std::vector<const UncleSample*> samples;
  std::vector<Fit> fits;
  std::vector<Vector> slopes;
  const auto record = [&](const UncleStage& stage) {
    samples.push_back(stage.sample);
    fits.push_back(projections.at(stage.sample).fit(stage.target, stage.brothers));
    return slopes.emplace_back(fits.back().coefficients);
  };
  std::vector<double> ratios = givenRatios(problem);
  const Index width = std::ssize(StagesSolver(problem, record, ratios).solve().estimates());
  const auto derivativeBy = [&](double& input) {
    const double at = input, step = 1e-6 * std::max(std::abs(at), 1e-9);
    input = at + step;
    const Vector above = solvedValues(problem, slopes, ratios);
    input = at - step;
    const Vector below = solvedValues(problem, slopes, ratios);
    input = at;
    return Eigen::RowVectorXd((above - below).transpose() / (2 * step));
  };
  ParentsInfluence influence{.siblingRatios = Matrix(std::ssize(ratios), width)};
  for (Index trait = 0; trait < std::ssize(ratios); ++trait) {
    influence.siblingRatios.row(trait) =
        problem.traits[trait].siblingRatio.se * derivativeBy(ratios[trait]);
  }
  for (const Sample& source : sources) {
    influence.rows.emplace_back(Matrix::Zero(static_cast<Index>(source.size()), width));
  }
  for (std::size_t s = 0; s < fits.size(); ++s) {
    Matrix& rows = influence.rows[samples[s]->source];
    for (Index j = 0; j < slopes[s].size(); ++j) {
      progress.check();
      Vector own = Vector::Zero(rows.rows());
      own(samples[s]->rows) = projections.at(samples[s]).model().influence(fits[s], j);
      rows.noalias() += own * derivativeBy(slopes[s][j]);
    }
  }
  return influence;
}

}  // namespace kinscope
