#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/siblings/restricted_likelihood.h"

namespace kinscope::siblings {
namespace {

using Terms = RestrictedLikelihood::Terms;

// With U at its best, and less a constant.
double devianceOf(const Terms& terms, double degrees) {
  return terms.logDeterminants + degrees * std::log(terms.squares);
}

// About how large each ratio is, or else how large it must be to matter. A thousandth of it can be
// taken from the ratio with H still positive definite.
Vector scalesOf(const Nesting& nesting, const Vector& ratios) {
  Vector scales = ratios;
  for (Index l = 0; l < scales.size(); ++l) {
    const Nesting::Level& level = nesting.levels()[l];
    scales[l] += std::min(1 / level.typicalRows, 500 / level.mostRows);
  }
  return scales;
}

// The score of the ratios, and the information about them and ln U, all with U at its best.
struct Curvature {
  Vector score;
  Matrix observed, expected;
};

// By central differences. H is linear in the ratios, so the expected information is minus half the
// Hessian of the determinants.
Curvature curvatureAt(const RestrictedLikelihood& likelihood, const Vector& ratios,
                      const Terms& centre) {
  const Index count = ratios.size();
  const Vector steps = 4e-4 * scalesOf(likelihood.nesting(), ratios);
  const double own = centre.squares / likelihood.degrees();
  // Entry (i, j) of each is the change of its term on moving both ratios up, and (j, i) is that
  // on moving both down. The diagonal moves one ratio up, and the last column moves it down.
  Matrix determinants(count, count + 1), squares(count, count + 1);
  parallelFor(determinants.size(), [&](std::size_t entry) {
    const Index i = static_cast<Index>(entry) % count, j = static_cast<Index>(entry) / count;
    const double sign = i > j || j == count ? -1 : 1;
    Vector moved = ratios;
    moved[i] += sign * steps[i];
    if (j != i && j != count) moved[j] += sign * steps[j];
    const Terms terms = likelihood.at(moved);
    determinants(i, j) = terms.logDeterminants - centre.logDeterminants;
    squares(i, j) = (terms.squares - centre.squares) / own;
  });
  const auto slopes = [&](const Matrix& changes) -> Vector {
    return (changes.diagonal() - changes.col(count)).cwiseQuotient(2 * steps);
  };
  const auto hessian = [&](const Matrix& changes) {
    const Vector alone = changes.diagonal() + changes.col(count);
    Matrix second(count, count);
    for (Index i = 0; i < count; ++i) {
      for (Index j = 0; j < count; ++j) {
        const double both = changes(i, j) + changes(j, i) - alone[i] - alone[j];
        second(i, j) = (i == j ? alone[i] : both / 2) / (steps[i] * steps[j]);
      }
    }
    return second;
  };
  const auto information = [&](const Matrix& ofRatios, const Vector& withOwn) {
    Matrix all(count + 1, count + 1);
    all << ofRatios, withOwn, withOwn.transpose(), likelihood.degrees();
    return Matrix(all / 2);
  };
  return {-(slopes(determinants) + slopes(squares)) / 2,
          information(hessian(determinants) + hessian(squares), -slopes(squares)),
          information(-hessian(determinants), slopes(determinants))};
}

// Newton's step. A ratio stays at zero if the score, or else the step, would take it below.
std::optional<Vector> stepOf(const Vector& ratios, const Vector& score, Matrix information) {
  const Index count = ratios.size();
  Vector pull = Vector::Zero(count + 1);
  pull.head(count) = score;
  const auto holdAtZero = [&](const Vector& direction) {
    bool held = false;
    for (Index l = 0; l < count; ++l) {
      if (ratios[l] > 0 || direction[l] >= 0) continue;
      information.row(l).setZero();
      information.col(l) = Vector::Unit(count + 1, l);
      pull[l] = 0;
      held = true;
    }
    return held;
  };
  holdAtZero(score);
  while (const auto step = solvePositiveDefinite(information, pull)) {
    if (!holdAtZero(*step)) return step->col(0).head(count);
  }
  return std::nullopt;
}

// The step, or as much of it as brings the first ratio to zero.
Vector movedBy(const Vector& ratios, const Vector& step) {
  double share = 1;
  for (Index l = 0; l < ratios.size(); ++l) {
    if (step[l] < 0) share = std::min(share, ratios[l] / -step[l]);
  }
  const Vector moved = ratios + share * step;
  return (moved.array() > 1e-12 * ratios.array()).select(moved, 0);
}

// Controls that hold a dummy for each group leave no information about its level.
void requireIdentified(const Nesting& nesting, const Vector& ratios, const Matrix& expected) {
  const Vector scales = scalesOf(nesting, ratios);
  for (Index l = 0; l < ratios.size(); ++l) {
    if (expected(l, l) * scales[l] * scales[l] > 1e-3) continue;
    throw Error("The controls tell all groups of {} apart, so its variance cannot be estimated.",
                inQuotes(nesting.levels()[l].name));
  }
}

Matrix covarianceAt(const Vector& ratios, const Curvature& curvature) {
  const Matrix identity = Matrix::Identity(ratios.size() + 1, ratios.size() + 1);
  std::optional<Matrix> inverse;
  if (ratios.minCoeff() > 0) inverse = solvePositiveDefinite(curvature.observed, identity, 1e-6);
  if (!inverse) inverse = solvePositiveDefinite(curvature.expected, identity, 1e-6);
  if (!inverse) {
    throw Error("Too few groups have several members to tell the levels apart. Remove a level.");
  }
  return *inverse;
}

}  // namespace

Maximum maximise(const RestrictedLikelihood& likelihood, Progress& progress) {
  constexpr int kMostSteps = 100, kMostHalvings = 30;
  const double degrees = likelihood.degrees();
  if (degrees < 2) throw Error("There are too few rows for so many controls.");
  Maximum best{.ratios = Vector::Constant(std::ssize(likelihood.nesting().levels()), 0.5)};
  best.terms = likelihood.at(best.ratios);
  const auto improves = [&](const Vector& ratios) {
    Terms terms = likelihood.at(ratios);
    if (!(devianceOf(terms, degrees) < devianceOf(best.terms, degrees))) return false;
    best = {ratios, std::move(terms)};
    return true;
  };
  bool settled = false;
  for (int round = 0; round < kMostSteps; ++round) {
    progress.check();
    const Vector from = best.ratios;
    const Curvature curvature = curvatureAt(likelihood, from, best.terms);
    if (round == 0) requireIdentified(likelihood.nesting(), from, curvature.expected);
    if (settled) {
      best.covariance = covarianceAt(from, curvature);
      return best;
    }
    const auto scoring = stepOf(from, curvature.score, curvature.expected);
    const auto newton = stepOf(from, curvature.score, curvature.observed);
    if (!scoring) break;
    // The last step gains less than the deviance can show, so it is taken on trust.
    settled = scoring->dot(curvature.score) < std::max(1e-7, 1e-11 * degrees);
    if (settled) {
      best.ratios = movedBy(from, newton.value_or(*scoring));
      best.terms = likelihood.at(best.ratios);
      continue;
    }
    bool moved = newton && improves(movedBy(from, *newton));
    moved = improves(movedBy(from, *scoring)) || moved;
    for (int halving = 1; !moved && halving < kMostHalvings; ++halving) {
      moved = improves(movedBy(from, std::ldexp(1.0, -halving) * *scoring));
    }
    if (!moved) break;
  }
  throw Error(
      "The search for the variances did not converge. Too few groups may have several members, or "
      "the controls may explain all differences within them. Remove a level or a control.");
}

}  // namespace kinscope::siblings
