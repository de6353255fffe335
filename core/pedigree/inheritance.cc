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

Traits threeNormals(Random& random) { return {random.normal(), random.normal(), random.normal()}; }

// The variance of an adoptee's traits, less what the adoptive family accounts for.
Matrix3d varianceFromBirthFamily(const kinship::Coefficients& c, const kinship::SteadyState& state,
                                 Sex sex) {
  Eigen::Vector3d passed = Eigen::Vector3d::Zero();
  passed[kY] = 1;
  passed[kZ] = c(Quantity::AdoptiveZ).value;
  BySex<Matrix3d> from;
  Matrix3d rest = cornerOf(state.variance[sex], state.size);
  for (const Sex parent : kinship::kSexes) {
    from[parent] =
        cornerOf(state.transmission[sex], state.size, parent * state.size) * passed.asDiagonal();
    rest -= from[parent] * cornerOf(state.variance[parent], state.size) * from[parent].transpose();
  }
  const Matrix3d both =
      from[kMale] * cornerOf(state.spouses, state.size) * from[kFemale].transpose();
  rest -= both + both.transpose();
  rest.topLeftCorner<2, 2>().array() -= passed[kZ] * passed[kZ] * c(Quantity::VarE, sex).value;
  rest(kY, kY) -= c(Quantity::VarX, sex).value;
  return rest;
}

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
    const Matrix3d rest = varianceFromBirthFamily(c, state, sex);
    const Matrix3d axes = scaledAxes(rest, 0.5);
    if ((rest - axes * axes.transpose()).norm() < 1e-6) fromBirthFamily_[sex] = plainRows(axes);
    for (const Sex other : kinship::kSexes) {
      fromParent_[sex][other] =
          plainRows(cornerOf(state.transmission[sex], state.size, other * state.size));
      x(sex, other) = c.sharedX(sex, other).value;
      e(sex, other) = c.sharedE(sex, other).value;
    }
  }
  adoptiveZ_ = c(Quantity::AdoptiveZ).value;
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
  return plusProduct({}, founders_[sex], threeNormals(random));
}

Inheritance::SharedShocks Inheritance::sharedShocks(Random& random) const {
  const Traits x = plusProduct({}, sharedOutcome_, twoNormals(random));
  const Traits e = plusProduct({}, sharedLatent_, twoNormals(random));
  return {{x[kMale], x[kFemale]}, {e[kMale], e[kFemale]}};
}

Traits Inheritance::luck(Sex sex, Random& random) const {
  Traits luck{};
  luck[kZ] = random.normal();
  luck[kG] = ownShocks_[sex][kG] > 0 ? random.normal() : 0;
  luck[kY] = random.normal();
  return luck;
}

Traits Inheritance::child(Sex sex, const BySex<Traits>& parents, const SharedShocks& shared,
                          const Traits& luck) const {
  const Traits& own = ownShocks_[sex];
  Traits traits{};
  traits[kZ] = shared.latent[sex] + own[kZ] * luck[kZ];
  traits[kG] = own[kG] * luck[kG];
  traits[kY] = traits[kZ] + traits[kG] + shared.outcome[sex] + own[kY] * luck[kY];
  for (const Sex parent : kinship::kSexes) {
    traits = plusProduct(traits, fromParent_[sex][parent], parents[parent]);
  }
  return traits;
}

Traits Inheritance::adoptee(Sex sex, BySex<Traits> parents, SharedShocks shared,
                            Random& random) const {
  const std::optional<Square>& rest = fromBirthFamily_[sex];
  if (!rest) {
    throw Error(
        "No adoptee has these parameters: too little of the outcome is a person's own for adoptees "
        "to vary as others do. Lower β or the variances.");
  }
  for (Traits& parent : parents) {
    parent[kZ] *= adoptiveZ_;
    parent[kG] = 0;
  }
  shared.latent[sex] *= adoptiveZ_;
  return plusProduct(child(sex, parents, shared, {}), *rest, threeNormals(random));
}

std::array<float, 2> Inheritance::placeOf(Sex sex, const Traits& traits, Random& random) const {
  Traits place = plusProduct({}, toPlace_[sex], traits);
  if (sex == kMale) place = plusProduct(place, searchNoise_, twoNormals(random));
  return {static_cast<float>(place[0]), static_cast<float>(place[1])};
}

}  // namespace kinscope::pedigree
