#include "core/siblings/nested_fit.h"

#include <algorithm>

#include "core/base/large_array.h"
#include "core/siblings/restricted_likelihood.h"

namespace kinscope::siblings {
namespace {

// The sum of a group's effect and those above it, given the data. Its variance is a multiple of U.
struct Effect {
  double mean = 0;
  double variance = 0;
};

// A group's 1'H^-1 1 and 1'H^-1 r without its own effect and those above it.
struct Evidence {
  double precision = 0;
  double total = 0;
};

std::vector<std::vector<Evidence>> evidenceOf(const Nesting& nesting, const Vector& ratios,
                                              const Vector& residualTotals) {
  const std::vector<Nesting::Level>& levels = nesting.levels();
  std::vector<std::vector<Evidence>> all;
  all.reserve(levels.size());
  for (const Nesting::Level& level : levels) all.push_back(largeArray<Evidence>(level.groups()));
  for (Index g = 0; g < residualTotals.size(); ++g) {
    all.back()[g] = {levels.back().rows[g], residualTotals[g]};
  }
  for (Index l = ratios.size() - 1; l > 0; --l) {
    for (std::size_t g = 0; g < all[l].size(); ++g) {
      const auto [precision, total] = all[l][g];
      Evidence& outer = all[l - 1][levels[l].parent[g]];
      outer.precision += precision / (1 + ratios[l] * precision);
      outer.total += total / (1 + ratios[l] * precision);
    }
  }
  return all;
}

// For each outermost group, U times its score by each variance, and then X'H^-1 r in the design's
// columns. A group adds ((1'H^-1 r)^2 / U - 1'H^-1 1) / 2 to the first; a row is a group of one.
// `residual` weighs the design's columns, and `own` is U, both in the outcome's units.
Matrix scoresByGroup(const NestedModel& model, const Vector& ratios, double own,
                     const Vector& residual, const Vector& residualTotals, Progress& progress) {
  const std::vector<Nesting::Level>& levels = model.nesting.levels();
  const Index count = ratios.size(), regressors = residual.size() - 1;
  Matrix scores = largeMatrix(model.weights.size(), count + 1 + regressors);
  const auto evidence = evidenceOf(model.nesting, ratios, residualTotals);
  std::vector<Effect> effects;
  for (Index l = 0; l < count; ++l) {
    std::vector<Effect> inner = largeArray<Effect>(levels[l].groups());
    for (std::size_t g = 0; g < inner.size(); ++g) {
      const Effect above = l == 0 ? Effect() : effects[levels[l].parent[g]];
      const auto [precision, total] = evidence[l][g];
      const double kept = 1 / (1 + ratios[l] * precision), seen = kept * precision;
      const double gap = kept * (total - precision * above.mean);
      scores(levels[l].outermost[g], l) +=
          (gap * gap / own - seen + seen * seen * above.variance) / 2;
      inner[g] = {above.mean + ratios[l] * gap, kept * (ratios[l] + kept * above.variance)};
    }
    effects = std::move(inner);
  }

  const Nesting::Level& groups = levels.back();
  Matrix ofRows = largeMatrix(1 + regressors, std::ssize(groups.rows));
  const auto add = [&](std::size_t, std::size_t first, std::size_t end, const Matrix& block) {
    const Vector residuals = block * residual;
    Index row = 0;
    for (std::size_t g = first; g < end; ++g) {
      double* sums = ofRows.col(static_cast<Index>(g)).data();
      for (const Index last = row + static_cast<Index>(groups.rows[g]); row < last; ++row) {
        const double gap = residuals[row] - effects[g].mean;
        sums[0] += (gap * gap / own - 1 + effects[g].variance) / 2;
        for (Index j = 0; j < regressors; ++j) sums[1 + j] += gap * block(row, j);
      }
    }
  };
  visitGroups(model, add, progress);
  for (Index g = 0; g < ofRows.cols(); ++g) {
    scores.row(groups.outermost[g]).tail(ofRows.rows()) += ofRows.col(g).transpose();
  }
  return scores;
}

// REML's correction, and a variance at zero, leave the scores with a sum. Each group gives up its
// share of that.
void weighAndCentre(Matrix& scores, const NestedModel& model) {
  const std::vector<double>& rows = model.nesting.outermost().rows;
  Vector shares = model.weights.cwiseProduct(Vector::Map(rows.data(), std::ssize(rows)));
  shares /= shares.sum();
  for (Index j = 0; j < scores.cols(); ++j) {
    scores.col(j).array() *= model.weights.array();
    scores.col(j) -= scores.col(j).sum() * shares;
  }
}

}  // namespace

NestedFit fitNested(const NestedModel& model, Wanted wanted, Progress& progress) {
  const GroupSums sums(model, progress);
  const RestrictedLikelihood likelihood(model, sums);
  const Maximum best = maximise(likelihood, progress);
  const Index levels = best.ratios.size(), variances = levels + 1, kept = std::ssize(sums.kept);
  const Index outcome = sums.basis.rows() - 1;

  // The residual in the outcome's units, as a sum of the orthonormal columns and of the design's.
  const double unit = 1 / sums.basis(outcome, kept);
  Vector inBasis(kept + 1);
  inBasis << -unit * best.terms.coefficients, unit;
  const Vector residual = sums.basis * inBasis;
  const double own = unit * unit * best.terms.squares / likelihood.degrees();
  const Vector origin = originOf(model.design);

  NestedFit fit{.kept = sums.kept, .values = Vector(variances + kept)};
  fit.values << own * best.ratios, own, -residual(sums.kept);
  fit.values[variances] += origin.dot(residual);
  if (wanted == Wanted::Values) return fit;

  // From the ratios and ln U to the variances, and from the basis to the coefficients.
  Matrix toVariances = own * Matrix::Identity(variances, variances);
  toVariances.col(levels) = fit.values.head(variances);
  const Matrix regressors = sums.basis.topLeftCorner(outcome, kept);
  Matrix toCoefficients = regressors(sums.kept, Eigen::all);
  toCoefficients.row(0) -= origin.head(outcome).transpose() * regressors;
  const Matrix ofVariances = Matrix(toVariances * best.covariance) * toVariances.transpose();
  const Matrix bread = toCoefficients * best.terms.inverse;
  fit.normalCovariance = Matrix::Zero(variances + kept, variances + kept);
  fit.normalCovariance.topLeftCorner(variances, variances) = ofVariances;
  fit.normalCovariance.bottomRightCorner(kept, kept) = own * bread * toCoefficients.transpose();

  Matrix scores =
      scoresByGroup(model, best.ratios, own, residual, sums.totals.transpose() * inBasis, progress);
  weighAndCentre(scores, model);
  Matrix toInfluence = Matrix::Zero(scores.cols(), variances + kept);
  toInfluence.topLeftCorner(variances, variances) = ofVariances / own;
  toInfluence.bottomRightCorner(outcome, kept) = regressors * bread.transpose();
  constexpr Index kBatch = 1024;
  for (Index first = 0; first < scores.rows(); first += kBatch) {
    auto batch = scores.middleRows(first, std::min(kBatch, scores.rows() - first));
    batch.leftCols(toInfluence.cols()) = Matrix(batch * toInfluence);
  }
  scores.conservativeResize(Eigen::NoChange, toInfluence.cols());
  fit.influence = std::move(scores);
  return fit;
}

}  // namespace kinscope::siblings
