#include "core/stats/compact_design.h"

#include <algorithm>
#include <cmath>

#include "core/stats/row_passes.h"

namespace kinscope {
namespace {

// A dummy times a number can be nearly collinear with the dummy, so it counts as another column.
bool isPlainDummy(const Regressor& column) {
  return !column.codes.empty() && column.numbers.empty();
}

// Cholesky's elimination of the square part of [A B], in place. A dependent row becomes zero.
void eliminateDummies(Matrix& products) {
  const Vector diagonal = products.diagonal();
  Matrix lower = products.transpose();
  for (Index j = 0; j < lower.cols(); ++j) {
    const Index below = lower.rows() - j;
    const Vector known = lower.row(j).head(j);
    lower.col(j).tail(below).noalias() -= lower.bottomLeftCorner(below, j) * known;
    lower.col(j).head(j).setZero();
    lower.col(j) *= lower(j, j) > 1e-10 * diagonal[j] ? 1 / std::sqrt(lower(j, j)) : 0;
  }
  products = lower.transpose();
}

// From the eliminated [R C]: an X with RX = C, and a last row of zeros.
Matrix backSubstitute(const Matrix& eliminated) {
  const Index count = eliminated.rows(), sides = eliminated.cols() - count;
  Matrix solution = Matrix::Zero(count + 1, sides), right = eliminated.rightCols(sides);
  for (Index j = count - 1; j >= 0; --j) {
    if (eliminated(j, j) == 0) continue;
    solution.row(j) = right.row(j) / eliminated(j, j);
    for (Index k = 0; k < sides; ++k)
      right.col(k).head(j) -= solution(j, k) * eliminated.col(j).head(j);
  }
  return solution;
}

}  // namespace

std::shared_ptr<const CompactDesign> CompactDesign::of(const Design& design,
                                                       const Numbers& rootWeights,
                                                       Progress& progress) {
  const auto dummies =
      static_cast<double>(std::ranges::count_if(design.regressors(), isPlainDummy));
  const auto width = static_cast<double>(design.columns());
  const double denseWork = static_cast<double>(design.rows()) * width * width;
  const bool gains = denseWork > 3e7 && dummies >= 16 && 2 * dummies > width && dummies < width;
  return gains ? std::make_shared<const CompactDesign>(design, rootWeights, progress) : nullptr;
}

CompactDesign::CompactDesign(const Design& design, Numbers rootWeights, Progress& progress)
    : others_(design.rows()), rootWeights_(std::move(rootWeights)) {
  dummies_ = static_cast<Code>(std::ranges::count_if(design.regressors(), isPlainDummy));
  Positions ofDummies, ofOthers;
  for (const Regressor& column : design.regressors()) {
    const auto position = std::ssize(ofDummies) + std::ssize(ofOthers);
    (isPlainDummy(column) ? ofDummies : ofOthers).push_back(position);
    if (!isPlainDummy(column)) {
      others_.add(std::vector{column});
      continue;
    }
    const bool continues = !variables_.empty() &&
                           variables_.back().codes.data() == column.codes.data() &&
                           column.level >= std::ssize(variables_.back().placeOfLevel);
    if (!continues) variables_.push_back({column.codes});
    variables_.back().placeOfLevel.resize(column.level, dummies_);
    variables_.back().placeOfLevel.push_back(static_cast<Code>(ofDummies.size() - 1));
  }

  Matrix eliminated = dummyProducts(progress);
  eliminateDummies(eliminated);
  explained_ = backSubstitute(eliminated);
  const Index count = std::ssize(ofOthers), width = dummies_ + count;
  const Matrix rest = reduceRows(
      {count, [this](std::span<const Row> rows, Matrix& block) { gatherRest(rows, block); }},
      design.rows(), progress);
  whitening_ = orthonormalising(rest);

  factor_.setZero(width, width);
  coordinates_.setZero(dummies_ + 1 + whitening_.cols(), width);
  for (Index j = 0; j < dummies_; ++j) {
    factor_.col(ofDummies[j]).head(dummies_) = eliminated.col(j);
    coordinates_(j, ofDummies[j]) = 1;
  }
  const Matrix inBasis = Matrix(rest * whitening_).transpose() * rest;
  for (Index j = 0; j < count; ++j) {
    factor_.col(ofOthers[j]) << eliminated.col(dummies_ + j), rest.col(j);
    coordinates_.col(ofOthers[j]) << explained_.col(j), inBasis.col(j);
  }
}

Code CompactDesign::placeOf(const Variable& variable, Row row) const {
  const auto level = static_cast<std::size_t>(variable.codes[row]);
  return level < variable.placeOfLevel.size() ? variable.placeOfLevel[level] : dummies_;
}

Matrix CompactDesign::dummyProducts(Progress& progress) const {
  const auto count = static_cast<Index>(others_.columns());
  const UnitTotals walk(others_.rows(), std::nullopt, 8);
  // A column for each place: its products with the places, and then with the other columns.
  std::vector<Matrix> sums(walk.chunks(), Matrix::Zero(dummies_ + 1 + count, dummies_ + 1));
  const auto add = [&](const UnitTotals::Block& block) {
    Matrix gathered;
    gatherWeighted(others_, rootWeights_, block.rows, gathered);
    std::vector<Code> places(variables_.size());
    for (Index i = 0; i < gathered.rows(); ++i) {
      const double root = rootWeight(block.rows[i]);
      for (std::size_t v = 0; v < places.size(); ++v)
        places[v] = placeOf(variables_[v], block.rows[i]);
      for (const Code place : places) {
        double* column = sums[block.chunk].col(place).data();
        for (const Code other : places) column[other] += root * root;
        for (Index j = 0; j < count; ++j) column[dummies_ + 1 + j] += root * gathered(i, j);
      }
    }
  };
  progress.begin("Fitting", others_.rows());
  walk.forEachBlock(add, progress);
  for (std::size_t chunk = 1; chunk < sums.size(); ++chunk) sums[0] += sums[chunk];
  Matrix products(dummies_, dummies_ + count);
  products << sums[0].topLeftCorner(dummies_, dummies_),
      sums[0].bottomLeftCorner(count, dummies_).transpose();
  return products;
}

void CompactDesign::gatherRest(std::span<const Row> rows, Matrix& block) const {
  gatherWeighted(others_, rootWeights_, rows, block);
  for (const Variable& variable : variables_) {
    for (Index i = 0; i < block.rows(); ++i) {
      block.row(i) -= rootWeight(rows[i]) * explained_.row(placeOf(variable, rows[i]));
    }
  }
}

void CompactDesign::fillRows(std::span<const Row> rows, ScoreEntries::Entry* entries) const {
  Matrix rest;
  gatherRest(rows, rest);
  const Matrix white = rest * whitening_;
  for (Index i = 0; i < white.rows(); ++i) {
    for (const Variable& variable : variables_) {
      *entries++ = {placeOf(variable, rows[i]), rootWeight(rows[i])};
    }
    for (Code j = 0; j < white.cols(); ++j) *entries++ = {dummies_ + 1 + j, white(i, j)};
  }
}

ScoreEntries CompactDesign::weightedRows() const {
  return {coordinates_.rows(), entriesPerRow(),
          [this](std::span<const Row> rows, ScoreEntries::Entry* entries) {
            fillRows(rows, entries);
            for (const Row row : rows) {
              for (std::size_t k = 0; k < entriesPerRow(); ++k) entries++->value *= rootWeight(row);
            }
          }};
}

ScoreEntries CompactDesign::scores(const Matrix& residuals) const {
  const auto width = static_cast<Code>(coordinates_.rows());
  const auto fill = [this, width, inBasis = Matrix(coordinates_ * residuals)](
                        std::span<const Row> rows, ScoreEntries::Entry* entries) {
    std::vector<ScoreEntries::Entry> all(rows.size() * entriesPerRow());
    fillRows(rows, all.data());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const std::span row(&all[i * entriesPerRow()], entriesPerRow());
      for (Code f = 0; f < inBasis.cols(); ++f) {
        double residual = 0;
        for (const auto& [column, value] : row) residual += value * inBasis(column, f);
        for (const auto& [column, value] : row) *entries++ = {f * width + column, value * residual};
      }
    }
  };
  return {width * residuals.cols(), entriesPerRow() * residuals.cols(), fill};
}

}  // namespace kinscope
