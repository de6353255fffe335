#include "core/pedigree/inheritance.h"

#include <Eigen/Eigenvalues>

#include "core/base/error.h"
#include "core/kinship/prediction.h"
#include "core/kinship/steady_state.h"

namespace kinscope::pedigree {
namespace {

using Eigen::Matrix3d;
using kinship::kG;
using kinship::kY;
using kinship::kZ;
using kinship::Quantity;

// `size` rows and columns of the values, with zeros around them.
Matrix3d cornerOf(const DualMatrix& matrix, int size, int firstColumn = 0) {
  Matrix3d corner = Matrix3d::Zero();
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) corner(i, j) = matrix(i, firstColumn + j).value;
  }
  return corner;
}

// The principal axes of a covariance matrix, the longest first, each scaled by that power of its
// variance. An axis without variance is zero.
Matrix3d scaledAxes(const Matrix3d& covariance, double power) {
  constexpr double kNoVariance = 1e-9;
  const Eigen::SelfAdjointEigenSolver<Matrix3d> axes(covariance);
  Matrix3d scaled = Matrix3d::Zero();
  for (int k = 0; k < 3; ++k) {
    const double variance = axes.eigenvalues()[2 - k];
    if (variance > kNoVariance) {
      scaled.col(k) = std::pow(variance, power) * axes.eigenvectors().col(2 - k);
    }
  }
  return scaled;
}

std::array<Traits, 3> plainRows(const Matrix3d& matrix) {
  std::array<Traits, 3> rows{};
  for (int i = 0; i < 3; ++i) rows[i] = {matrix(i, 0), matrix(i, 1), matrix(i, 2)};
  return rows;
}

// Adds matrix times vector.
Traits plusProduct(Traits sum, const std::array<Traits, 3>& matrix, const Traits& vector) {
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j) sum[i] += matrix[i][j] * vector[j];
  }
  return sum;
}

Traits twoNormals(Random& random) { return {random.normal(), random.normal(), 0}; }

}  // namespace

Inheritance::Inheritance(const kinship::Calibration& calibration) {
  if (calibration.specification.model == kinship::Model::Assortative) {
    throw Error(
        "No population follows the assortative model: its two matching equations form no joint "
        "distribution. Simulate the model “general”.");
  }
  if (const auto reason = whyInfeasible(calibration)) {
    throw Error("No population has these parameters: {}.", *reason);
  }
  const kinship::Coefficients c(calibration);
  const kinship::SteadyState state(c);
  const auto deviation = [](const Dual& variance) {
    return std::sqrt(std::max(variance.value, 0.0));
  };
  Matrix3d x = Matrix3d::Zero(), e = Matrix3d::Zero();
  BySex<Matrix3d> whitening;
  for (const Sex sex : kinship::kSexes) {
    founders_[sex] = plainRows(scaledAxes(cornerOf(state.variance[sex], state.size), 0.5));
    whitening[sex] = scaledAxes(cornerOf(state.variance[sex], 2), -0.5).transpose();
    ownShocks_[sex] = {deviation(state.newVariance(sex, kY) - c(Quantity::VarX, sex)),
                       deviation(state.newVariance(sex, kZ) - c(Quantity::VarE, sex)),
                       state.size > kG ? deviation(state.newVariance(sex, kG)) : 0};
    for (const Sex other : kinship::kSexes) {
      fromParent_[sex][other] =
          plainRows(cornerOf(state.transmission[sex], state.size, other * state.size));
      x(sex, other) = c.sharedX(sex, other).value;
      e(sex, other) = c.sharedE(sex, other).value;
    }
  }
  sharedOutcome_ = plainRows(scaledAxes(x, 0.5));
  sharedLatent_ = plainRows(scaledAxes(e, 0.5));

  // The regression of the wife's whitened traits on the husband's.
  const Matrix3d slope =
      whitening[kFemale] * cornerOf(state.spouses, 2).transpose() * whitening[kMale].transpose();
  const Matrix3d hers =
      whitening[kFemale] * cornerOf(state.variance[kFemale], 2) * whitening[kFemale].transpose();
  dimensions_ = static_cast<int>(std::lround(hers.trace()));
  toPlace_ = {plainRows(slope * whitening[kMale]), plainRows(whitening[kFemale])};
  searchNoise_ = plainRows(scaledAxes(hers - slope * slope.transpose(), 0.5));
}

Traits Inheritance::founder(Sex sex, Random& random) const {
  return plusProduct({}, founders_[sex], {random.normal(), random.normal(), random.normal()});
}

Inheritance::SharedShocks Inheritance::sharedShocks(Random& random) const {
  const Traits x = plusProduct({}, sharedOutcome_, twoNormals(random));
  const Traits e = plusProduct({}, sharedLatent_, twoNormals(random));
  return {{x[kMale], x[kFemale]}, {e[kMale], e[kFemale]}};
}

Traits Inheritance::child(Sex sex, const BySex<Traits>& parents, const SharedShocks& shared,
                          Random& random) const {
  const Traits& own = ownShocks_[sex];
  Traits traits{};
  traits[kZ] = shared.latent[sex] + own[kZ] * random.normal();
  traits[kG] = own[kG] > 0 ? own[kG] * random.normal() : 0;
  traits[kY] = traits[kZ] + traits[kG] + shared.outcome[sex] + own[kY] * random.normal();
  for (const Sex parent : kinship::kSexes) {
    traits = plusProduct(traits, fromParent_[sex][parent], parents[parent]);
  }
  return traits;
}

std::array<float, 2> Inheritance::placeOf(Sex sex, const Traits& traits, Random& random) const {
  Traits place = plusProduct({}, toPlace_[sex], traits);
  if (sex == kMale) place = plusProduct(place, searchNoise_, twoNormals(random));
  return {static_cast<float>(place[0]), static_cast<float>(place[1])};
}

}  // namespace kinscope::pedigree
