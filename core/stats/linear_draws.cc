// LinearModel::drawValues(). A fit depends on the rows through their sums of products alone, so
// those are all that a draw has to find. They are taken in an orthonormal basis of the design's
// columns, where they lie near the identity and lose no accuracy.
#include "core/base/error.h"
#include "core/stats/linear_model.h"
#include "core/stats/resampling.h"
#include "core/stats/row_passes.h"

namespace kinscope {
namespace {

// Above this, the products of all pairs of columns cost more than a fit per draw.
constexpr Index kMostColumnsForSums = 48;

// The products of each pair of the basis's variables.
Scores pairProducts(const Design& design, const Numbers& rootWeights, const Matrix& basis) {
  const Index rank = basis.cols();
  return {rank * (rank + 1) / 2, [&, rank](std::span<const Row> rows, Matrix& block) {
            Matrix gathered;
            gatherWeighted(design, rootWeights, rows, gathered);
            const Matrix variables = gathered * basis;
            for (Index j = 0, pair = 0; j < rank; ++j) {
              for (Index i = 0; i <= j; ++i) {
                block.col(pair++) = variables.col(i).cwiseProduct(variables.col(j));
              }
            }
          }};
}

// A root of the identity plus the shifts. A direction that the draw lacks gets exactly zero.
Matrix rootOfShifted(const Vector& shifts, Index rank) {
  Matrix products = Matrix::Identity(rank, rank);
  for (Index j = 0, pair = 0; j < rank; ++j) {
    for (Index i = 0; i <= j; ++i) products(j, i) = products(i, j) += shifts[pair++];
  }
  const SymmetricEigen eigen = symmetricEigen(products);
  const Vector roots = (eigen.values.array() > 1e-10).select(eigen.values, 0).cwiseSqrt();
  return roots.asDiagonal() * eigen.vectors.transpose();
}

}  // namespace

Matrix LinearModel::drawValues(const Resampler& resampler, Index width,
                               const std::function<Vector(const LinearModel&)>& values,
                               Progress& progress) const {
  if (factor_.cols() > kMostColumnsForSums) {
    const auto refit = [&](const std::vector<double>& multipliers) {
      std::vector<double> weights = multipliers;
      for (std::size_t i = 0; i < weights.size(); ++i) weights[i] *= sampling_.weight(i);
      return values({*design_, {.weights = std::move(weights), .isDraw = true}, progress});
    };
    return kinscope::drawValues(resampler, width, refit, progress);
  }
  const Matrix basis = orthonormalising(factor_);
  const Index rank = basis.cols();
  const Matrix coordinates = Matrix(factor_ * basis).transpose() * factor_;
  const Matrix shifts = resampler.shifts(pairProducts(*design_, rootWeights_, basis), progress);
  const Vector lengths = factor_.colwise().norm();
  Matrix drawn(shifts.rows(), width);
  parallelFor(shifts.rows(), [&](std::size_t draw) {
    progress.check();
    const auto d = static_cast<Index>(draw);
    LinearModel model = *this;
    model.factor_.setZero();
    model.factor_.topRows(rank) = rootOfShifted(shifts.row(d), rank) * coordinates;
    for (Index j = 0; j < lengths.size(); ++j) {
      if (model.factor_.col(j).norm() < 1e-7 * lengths[j]) model.factor_.col(j).setZero();
    }
    try {
      drawn.row(d) = values(model);
    } catch (const Error&) {
      drawn.row(d).setConstant(kMissing);
    }
  });
  return drawn;
}

}  // namespace kinscope
