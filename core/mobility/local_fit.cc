#include "core/mobility/local_fit.h"

#include "core/stats/semidefinite.h"

namespace kinscope {
namespace {

Gap thinness(const LocalMoments& moments, Index coefficients) {
  if (moments.rows() <= coefficients) return Gap::FewRows;
  return moments.spansSlopes() ? Gap::None : Gap::OneValue;
}

// What is left of `metric` outside the columns of `directions`, whose bread is given.
Matrix outside(const Matrix& metric, const Matrix& directions, const Matrix& bread) {
  return metric - times(times(directions, bread), directions.transpose());
}

// Takes `noise` off the cross-products of (W, y), or of W alone, that gave the solution. With
// instruments so weak that little would be left, it takes off only three quarters of them.
void removeNoise(LocalSolution& solution, Matrix noise) {
  const Index k = solution.coefficients.size();
  const double share = times(solution.bread, noise.topLeftCorner(k, k)).trace();
  if (share > 0.75) noise *= 0.75 / share;
  const Matrix left = Matrix::Identity(k, k) - times(solution.bread, noise.topLeftCorner(k, k));
  if (noise.cols() > k) solution.coefficients -= times(solution.bread, noise.col(k).head(k));
  // The columns of W may be on any scale.
  const Vector scale = solution.bread.diagonal().cwiseSqrt(), unscale = scale.cwiseInverse();
  const Matrix inverse =
      scale.asDiagonal() *
      leastSquares(unscale.asDiagonal() * left * scale.asDiagonal(), Matrix::Identity(k, k)) *
      unscale.asDiagonal();
  solution = {times(inverse, solution.coefficients), times(inverse, solution.bread)};
}

LocalFit twoSampleGmm(const LocalMoments& outcome, const LocalMoments& regressors,
                      const Matrix& reported) {
  const Matrix s = regressors.qw();
  const std::optional<LocalSolution> solution = solveLocally(s, outcome.qy());
  if (!solution) return {Gap::Unidentified};
  const Vector& b = solution->coefficients;
  const Matrix influence = times(s, times(solution->bread, reported));
  LocalFit fit{.coefficients = b};
  fit.scores.push_back(outcome.scores(1, {}, {}, influence));
  fit.scores.push_back(regressors.scores(0, b, {}, influence));
  fit.scores[0].total = times(reported.transpose(), b);
  fit.scores[1].total = -fit.scores[0].total;
  return fit;
}

LocalFit twoSampleTwoStage(const LocalMoments& outcome, const LocalMoments& regressors,
                           bool corrected, const Matrix& reported) {
  // Only the instruments that are independent in both samples are used.
  SemidefiniteFactor first(outcome.qq());
  const SemidefiniteFactor second(regressors.qq(), first.aside());
  if (second.rank() < first.rank()) first = SemidefiniteFactor(outcome.qq(), second.aside());
  if (std::min(outcome.rows(), regressors.rows()) <= first.rank()) return {Gap::FewRows};

  const Matrix firstStage = second.solve(regressors.qw());
  std::optional<LocalSolution> solution =
      solveLocally(first.weigh(firstStage), first.whiten(outcome.qy()));
  if (!solution) return {Gap::Unidentified};
  std::optional<WindowUnits> units;
  if (corrected) {
    const Matrix metric = outside(outcome.qq(), times(outcome.qq(), firstStage), solution->bread);
    units.emplace(regressors, second);
    removeNoise(*solution,
                units->noise(firstStage, second.solve(second.solve(metric).transpose())));
  }
  const Vector& b = solution->coefficients;
  LocalFit fit{.coefficients = b};
  if (outcome.window().sample().sampling.isDraw) return fit;
  const Matrix influence = times(firstStage, times(solution->bread, reported));
  fit.scores.push_back(outcome.scores(1, {}, first.solve(outcome.qy()), influence));
  fit.scores.push_back(
      regressors.scores(0, b, -times(firstStage, b), second.solve(times(outcome.qq(), influence))));
  if (units) {
    fit.corrected.push_back(WindowUnits(outcome, first).scores(fit.scores[0]));
    fit.corrected.push_back(units->scores(fit.scores[1]));
  }
  return fit;
}

}  // namespace

std::optional<LocalSolution> solveLocally(const Matrix& design, const Vector& target) {
  const Index k = design.cols();
  if (design.rows() < k) return std::nullopt;
  Matrix both(design.rows(), k + 1);
  both.leftCols(k) = design;
  both.col(k) = target;
  const Matrix r = triangularFactor(std::move(both));
  Matrix inverse = Matrix::Zero(k, k);
  for (Index j = 0; j < k; ++j) {
    if (!(std::abs(r(j, j)) > 1e-9 * r.col(j).norm())) return std::nullopt;
    inverse(j, j) = 1 / r(j, j);
    for (Index i = 0; i < j; ++i) {
      for (Index m = i; m < j; ++m) inverse(i, j) -= inverse(i, m) * r(m, j) * inverse(j, j);
    }
  }
  return LocalSolution{times(inverse, r.col(k).head(k)), times(inverse, inverse.transpose())};
}

LocalFit fitOneSample(const LocalMoments& moments, LocalMethod method, const Matrix& reported,
                      const Vector* known) {
  if (const Gap gap = thinness(moments, reported.rows()); gap != Gap::None) return {gap};
  Matrix combined = moments.qw();  // the combinations of Q that serve as instruments
  std::optional<LocalSolution> solution;
  std::optional<WindowUnits> units;
  if (method == LocalMethod::Gmm) {
    solution = solveLocally(combined, moments.qy());
  } else {
    const SemidefiniteFactor factor(moments.qq());
    solution = solveLocally(factor.whiten(combined), factor.whiten(moments.qy()));
    combined = factor.solve(std::move(combined));
    if (solution && method == LocalMethod::CorrectedTwoStage) {
      const Index m = combined.rows(), k = combined.cols();
      Matrix fitted(m, k + 1);
      fitted.leftCols(k) = combined;
      fitted.col(k) = factor.solve(moments.qy());
      const Matrix metric =
          outside(factor.solve(Matrix::Identity(m, m)), combined, solution->bread);
      units.emplace(moments, factor);
      removeNoise(*solution, units->noise(fitted, metric));
    }
  }
  if (!solution) return {Gap::Unidentified};
  LocalFit fit{.coefficients = known != nullptr ? *known : solution->coefficients};
  if (moments.window().sample().sampling.isDraw) return fit;
  fit.scores.push_back(
      moments.scores(1, fit.coefficients, {}, times(combined, times(solution->bread, reported))));
  if (units) fit.corrected.push_back(units->scores(fit.scores[0]));
  return fit;
}

LocalFit fitTwoSamples(const LocalMoments& outcome, const LocalMoments& regressors,
                       LocalMethod method, const Matrix& reported) {
  for (const LocalMoments* moments : {&outcome, &regressors}) {
    if (const Gap gap = thinness(*moments, reported.rows()); gap != Gap::None) return {gap};
  }
  if (method == LocalMethod::Gmm) return twoSampleGmm(outcome, regressors, reported);
  return twoSampleTwoStage(outcome, regressors, method == LocalMethod::CorrectedTwoStage, reported);
}

}  // namespace kinscope
