#include "core/siblings/restricted_likelihood.h"

#include <cmath>
#include <map>

namespace kinscope::siblings {

RestrictedLikelihood::RestrictedLikelihood(const NestedModel& model, const GroupSums& sums)
    : model_(&model), sums_(&sums) {
  constexpr Index kBatch = 512;
  const Nesting::Level& groups = model.nesting.innermost();
  const Index width = sums.totals.rows();
  std::map<double, std::vector<Index>> bySize;
  for (Index g = 0; g < sums.totals.cols(); ++g) bySize[groups.rows[g]].push_back(g);
  Matrix batch(width, kBatch);
  for (const auto& [rows, members] : bySize) {
    SizeClass size{.rows = rows, .products = Matrix::Zero(width, width)};
    for (Index first = 0; first < std::ssize(members); first += kBatch) {
      const Index count = std::min(kBatch, std::ssize(members) - first);
      for (Index i = 0; i < count; ++i) {
        const double weight = model.weightOf(groups, members[first + i]);
        size.weight += weight;
        batch.col(i) = std::sqrt(weight) * sums.totals.col(members[first + i]);
      }
      size.products.noalias() += batch.leftCols(count) * batch.leftCols(count).transpose();
    }
    sizes_.push_back(std::move(size));
  }
}

double RestrictedLikelihood::degrees() const {
  return static_cast<double>(model_->design.rows()) - static_cast<double>(sums_->kept.size());
}

void RestrictedLikelihood::addOuterLevels(const Vector& ratios, Matrix& products,
                                          double& logDeterminant) const {
  const std::vector<Nesting::Level>& levels = model_->nesting.levels();
  Matrix held;
  const Matrix* totals = &sums_->totals;
  std::vector<double> precisions = levels.back().rows;
  for (Index l = ratios.size() - 2; l >= 0; --l) {
    const Nesting::Level& level = levels[l];
    Matrix outer = Matrix::Zero(totals->rows(), std::ssize(level.rows));
    std::vector<double> outerPrecisions(level.groups());
    for (Index g = 0; g < totals->cols(); ++g) {
      const Code parent = levels[l + 1].parent[g];
      const double kept = 1 / (1 + ratios[l + 1] * precisions[g]);
      outerPrecisions[parent] += kept * precisions[g];
      for (Index j = 0; j < outer.rows(); ++j) outer(j, parent) += kept * (*totals)(j, g);
    }
    Vector taken(outer.cols());
    for (Index g = 0; g < outer.cols(); ++g) {
      const double weight = model_->weightOf(level, g), added = ratios[l] * outerPrecisions[g];
      logDeterminant += weight * std::log1p(added);
      taken[g] = weight * ratios[l] / (1 + added);
    }
    products.noalias() -= Matrix(outer * taken.asDiagonal()) * outer.transpose();
    held = std::move(outer);
    totals = &held;
    precisions = std::move(outerPrecisions);
  }
}

RestrictedLikelihood::Terms RestrictedLikelihood::at(const Vector& ratios) const {
  const double innermost = ratios[ratios.size() - 1];
  Matrix products = sums_->within;
  double logDeterminant = 0;
  for (const SizeClass& size : sizes_) {
    products += size.products / (size.rows * (1 + innermost * size.rows));
    logDeterminant += size.weight * std::log1p(innermost * size.rows);
  }
  if (ratios.size() > 1) addOuterLevels(ratios, products, logDeterminant);

  const Index p = products.rows() - 1;
  const SymmetricEigen eigen = symmetricEigen(products.topLeftCorner(p, p));
  if (!(eigen.values[0] > 0)) return {};
  Terms terms{.logDeterminants = logDeterminant + eigen.values.array().log().sum()};
  terms.inverse =
      Matrix(eigen.vectors * eigen.values.cwiseInverse().asDiagonal()) * eigen.vectors.transpose();
  terms.coefficients = terms.inverse * products.col(p).head(p);
  terms.squares = products(p, p) - terms.coefficients.dot(products.col(p).head(p));
  return terms.squares > 0 ? terms : Terms();
}

}  // namespace kinscope::siblings
