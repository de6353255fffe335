#include "core/stats/semidefinite.h"

#include <cmath>

namespace kinscope {

SemidefiniteFactor::SemidefiniteFactor(Matrix products, std::vector<bool> aside)
    : upper_(std::move(products)), starts_(upper_.cols()), aside_(std::move(aside)) {
  constexpr double kTolerance = 1e-10;
  aside_.resize(starts_.size());
  for (Index j = 0; j < upper_.cols(); ++j) {
    Index& start = starts_[j];
    while (start < j && upper_(start, j) == 0) ++start;
    double rest = upper_(j, j);
    for (Index i = start; i < j; ++i) {
      double entry = upper_(i, j);
      for (Index k = std::max(start, starts_[i]); k < i; ++k) entry -= upper_(k, i) * upper_(k, j);
      upper_(i, j) = aside_[i] ? 0 : entry / upper_(i, i);
      rest -= upper_(i, j) * upper_(i, j);
    }
    if (aside_[j] || !(rest > kTolerance * std::abs(upper_(j, j)))) {
      aside_[j] = true;
      start = j;
      upper_(j, j) = 0;
    } else {
      upper_(j, j) = std::sqrt(rest);
      ++rank_;
    }
  }
}

Matrix SemidefiniteFactor::whiten(Matrix right) const {
  for (Index j = 0; j < right.rows(); ++j) {
    const double inverse = aside_[j] ? 0 : 1 / upper_(j, j);
    for (Index c = 0; c < right.cols(); ++c) {
      double entry = right(j, c);
      for (Index i = starts_[j]; i < j; ++i) entry -= upper_(i, j) * right(i, c);
      right(j, c) = entry * inverse;
    }
  }
  return right;
}

Matrix SemidefiniteFactor::solve(Matrix right) const {
  right = whiten(std::move(right));
  for (Index j = right.rows() - 1; j >= 0; --j) {
    const double inverse = aside_[j] ? 0 : 1 / upper_(j, j);
    for (Index c = 0; c < right.cols(); ++c) {
      right(j, c) *= inverse;
      for (Index i = starts_[j]; i < j; ++i) right(i, c) -= upper_(i, j) * right(j, c);
    }
  }
  return right;
}

Matrix SemidefiniteFactor::weigh(const Matrix& right) const {
  Matrix product = Matrix::Zero(right.rows(), right.cols());
  for (Index c = 0; c < right.cols(); ++c) {
    for (Index j = 0; j < right.rows(); ++j) {
      for (Index i = starts_[j]; i <= j; ++i) product(i, c) += upper_(i, j) * right(j, c);
    }
  }
  return product;
}

}  // namespace kinscope
