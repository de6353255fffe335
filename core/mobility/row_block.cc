#include "core/mobility/row_block.h"

namespace kinscope {

double dotProduct(const double* left, const double* right, Index size) {
  // Eight running sums let the compiler use vector instructions without reordering anything.
  std::array<double, 8> sums{};
  Index i = 0;
  for (; i + 8 <= size; i += 8) {
    for (Index lane = 0; lane < 8; ++lane) sums[lane] += left[i + lane] * right[i + lane];
  }
  double total =
      ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
  for (; i < size; ++i) total += left[i] * right[i];
  return total;
}

RowBlock::RowBlock(const SortedSample& sample, const Neighbourhood& place, RowRange rows)
    : sample_(sample), dimensions_(place.dimensions), rows_(rows) {
  const Index n = rows.size();
  std::copy_n(sample.weights.data() + rows.first, n, weights_.begin());
  for (Index d = 0; d < dimensions_; ++d) {
    const double* z = sample.by.col(d).data() + rows.first;
    const double center = place.center[d], perUnit = 1 / place.unit[d];
    for (Index i = 0; i < n; ++i) distances_[d][i] = (z[i] - center) * perUnit;
    applyKernel(place.kernel, place.bandwidth[d] / place.unit[d], std::span(distances_[d]).first(n),
                weights_.data());
  }
}

void RowBlock::addMoments(Matrix& sums) const {
  const Index n = rows_.size();
  std::array<Values, pairCount(3)> powers;
  std::copy_n(weights_.begin(), n, powers[0].begin());
  for (Index j = 1; j <= dimensions_; ++j) {
    for (Index i = 0; i <= j; ++i) {
      const Values& lower = powers[pairCount(i)];
      Values& power = powers[pairCount(j) + i];
      const Values& factor = distances_[j - 1];
      for (Index r = 0; r < n; ++r) power[r] = lower[r] * factor[r];
    }
  }
  Values product;
  for (Index b = 0; b < sample_.variables(); ++b) {
    const double* right = sample_.values.col(b).data() + rows_.first;
    for (Index a = 0; a <= b; ++a) {
      const double* left = sample_.values.col(a).data() + rows_.first;
      if (a > 0) {
        for (Index r = 0; r < n; ++r) product[r] = left[r] * right[r];
      }
      for (Index power = 0; power < sums.cols(); ++power) {
        sums(pairCount(b) + a, power) +=
            dotProduct(powers[power].data(), a > 0 ? product.data() : right, n);
      }
    }
  }
}

void RowBlock::combine(const double* combination, Index variables, Values& out) const {
  const Index n = rows_.size(), stride = sample_.variables();
  std::fill_n(out.begin(), n, 0);
  for (Index a = 0; a < variables; ++a) {
    const double* v = sample_.values.col(a).data() + rows_.first;
    const double level = combination[a];
    const double first = dimensions_ > 0 ? combination[stride + a] : 0;
    const double second = dimensions_ > 1 ? combination[2 * stride + a] : 0;
    if (first != 0) {
      for (Index r = 0; r < n; ++r) out[r] += v[r] * (level + first * distances_[0][r]);
    } else if (level != 0) {
      for (Index r = 0; r < n; ++r) out[r] += v[r] * level;
    }
    if (second != 0) {
      for (Index r = 0; r < n; ++r) out[r] += v[r] * second * distances_[1][r];
    }
  }
}

}  // namespace kinscope
