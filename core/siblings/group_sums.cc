#include "core/siblings/group_sums.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"

namespace kinscope::siblings {
namespace {

constexpr double kMostSums = 250e6;
// Cross-products carry half the digits of their columns.
constexpr double kCollinear = 1e-6;

// A square matrix whose columns have the given cross-products.
Matrix rootOf(const Matrix& products) {
  const Vector lengths = products.diagonal().cwiseSqrt();
  const Vector inverse = (lengths.array() > 0).select(lengths.cwiseInverse(), 0);
  const SymmetricEigen eigen =
      symmetricEigen(inverse.asDiagonal() * products * inverse.asDiagonal());
  return eigen.values.cwiseMax(0).cwiseSqrt().asDiagonal() * eigen.vectors.transpose() *
         lengths.asDiagonal();
}

}  // namespace

Matrix largeMatrix(Index rows, Index columns) {
  auto matrix = largeDense<Matrix>(rows, columns);
  matrix.setZero();
  return matrix;
}

Vector originOf(const Design& design) {
  Vector origin(static_cast<Index>(design.columns()));
  design.gather(std::array<Row, 1>{0}, origin.data());
  origin[0] = 0;
  return origin;
}

void visitGroups(const NestedModel& model, const BlockUse& use, Progress& progress) {
  constexpr std::size_t kBlockRows = 1024;
  const GroupedRows& members = model.nesting.members();
  const Vector origin = originOf(model.design);
  const Chunks chunks(members.count(), 4096, kMostChunks);
  parallelFor(chunks.count(), [&](std::size_t chunk) {
    Matrix block;
    for (std::size_t first = chunks.begin(chunk); first < chunks.end(chunk);) {
      progress.check();
      std::size_t end = first + 1;
      while (end < chunks.end(chunk) && members.between(first, end).size() < kBlockRows) ++end;
      const std::span<const Row> rows = members.between(first, end);
      block.resize(std::ssize(rows), origin.size());
      model.design.gather(rows, block.data());
      block.rowwise() -= origin.transpose();
      use(chunk, first, end, block);
      first = end;
    }
  });
}

GroupSums::GroupSums(const NestedModel& model, Progress& progress) {
  const Nesting::Level& groups = model.nesting.innermost();
  const auto width = static_cast<Index>(model.design.columns());
  if (static_cast<double>(groups.groups()) * static_cast<double>(width) > kMostSums) {
    throw Error("The controls give {} columns, too many for {} groups. Use fewer dummies.",
                width - 2, withCommas(groups.groups()));
  }
  totals = largeMatrix(width, std::ssize(groups.rows));
  std::vector<Matrix> withinParts(kMostChunks, Matrix::Zero(width, width)), allParts = withinParts;
  const auto add = [&](std::size_t chunk, std::size_t first, std::size_t end, Matrix& block) {
    Matrix means(static_cast<Index>(end - first), width);
    for (Index j = 0; j < width; ++j) {
      double* values = block.col(j).data();
      for (std::size_t g = first; g < end; ++g) {
        const auto size = static_cast<Index>(groups.rows[g]);
        const double weight = model.weightOf(groups, g);
        double total = 0;
        for (Index i = 0; i < size; ++i) total += values[i];
        const double mean = total / groups.rows[g], root = std::sqrt(weight);
        for (Index i = 0; i < size; ++i) values[i] = root * (values[i] - mean);
        totals(j, static_cast<Index>(g)) = total;
        means(static_cast<Index>(g - first), j) = mean * std::sqrt(weight * groups.rows[g]);
        values += size;
      }
    }
    withinParts[chunk].noalias() += block.transpose() * block;
    allParts[chunk].noalias() += means.transpose() * means;
  };
  visitGroups(model, add, progress);
  within = Matrix::Zero(width, width);
  for (const Matrix& part : withinParts) within += part;
  Matrix all = within;
  for (const Matrix& part : allParts) all += part;

  const Matrix root = rootOf(all);
  kept = independentColumns(root, kCollinear);
  const std::string outcome = inQuotes(model.design.name(width - 1).key);
  if (kept.back() != width - 1) {
    throw Error("{} has no variance to divide: it is constant{}.", outcome,
                width > 2 ? ", or the controls explain it exactly" : "");
  }
  const Index count = std::ssize(kept);
  basis = orthonormalising(root, kCollinear);
  kept.pop_back();
  if (within(width - 1, width - 1) <= kCollinear * kCollinear * all(width - 1, width - 1)) {
    throw Error("{} is the same in all rows of each {}, so it is not a trait of the individual.",
                outcome, inQuotes(groups.name));
  }
  within = basis.transpose() * within * basis;
  constexpr Index kBatch = 1024;
  for (Index first = 0; first < totals.cols(); first += kBatch) {
    auto batch = totals.middleCols(first, std::min(kBatch, totals.cols() - first));
    batch.topRows(count) = Matrix(basis.transpose() * batch);
  }
  totals.conservativeResize(count, Eigen::NoChange);
}

}  // namespace kinscope::siblings
