#include "core/mobility/row_block.h"

#include "core/mobility/lanes.h"
#include "core/stats/vectorized.h"

namespace kinscope {
namespace {

KINSCOPE_VECTORIZED void fillDistances(const double* z, double center, double perUnit, Index size,
                                       double* __restrict out) {
  for (Index i = 0; i < size; ++i) out[i] = (z[i] - center) * perUnit;
}

// Adds the sums of left times right times each of the powers to every `stride`th of `sums`.
template <std::size_t kPowers>
void addProductSums(const double* left, const double* right, const RowBlock::Values* powers,
                    Index size, double* sums, Index stride) {
  Lanes running[kPowers], one, other;
  for (Lanes& lanes : running) setToZero(lanes);
  for (Index r = 0; r < size; r += kLanes) {
    load(one, left + r);
    load(other, right + r);
    one *= other;
    for (std::size_t p = 0; p < kPowers; ++p) {
      load(other, &powers[p][r]);
      running[p] += one * other;
    }
  }
  for (std::size_t p = 0; p < kPowers; ++p) sums[p * stride] += totalOf(running[p]);
}

}  // namespace

RowBlock::RowBlock(const SortedSample& sample, const Neighbourhood& place, RowRange rows)
    : sample_(sample),
      dimensions_(place.dimensions),
      rows_(rows),
      padded_((rows.size() + kLanes - 1) / kLanes * kLanes) {
  std::fill_n(weights_.begin() + padded_ - kLanes, kLanes, 0);
  std::copy_n(sample.weights.data() + rows.first, rows.size(), weights_.begin());
  for (Index d = 0; d < dimensions_; ++d) {
    fillDistances(&sample.by(rows.first, d), place.center[d], 1 / place.unit[d], padded_,
                  distances_[d].data());
    applyKernel(place.kernel, place.bandwidth[d] / place.unit[d],
                std::span(distances_[d].data(), padded_), weights_.data());
  }
}

KINSCOPE_VECTORIZED void RowBlock::addMoments(Matrix& sums) const {
  std::array<Values, pairCount(3)> powers;
  for (Index r = 0; r < padded_; ++r) powers[0][r] = weights_[r];
  for (Index j = 1; j <= dimensions_; ++j) {
    for (Index i = 0; i <= j; ++i) {
      const Values& lower = powers[pairCount(i)];
      Values& power = powers[pairCount(j) + i];
      const Values& factor = distances_[j - 1];
      for (Index r = 0; r < padded_; ++r) power[r] = lower[r] * factor[r];
    }
  }
  for (Index b = 0; b < sample_.variables(); ++b) {
    for (Index a = 0; a <= b; ++a) {
      const double* left = &sample_.values(rows_.first, a);
      const double* right = &sample_.values(rows_.first, b);
      double* first = &sums(pairCount(b) + a, 0);
      if (dimensions_ == 0)
        addProductSums<1>(left, right, powers.data(), padded_, first, sums.rows());
      if (dimensions_ == 1)
        addProductSums<3>(left, right, powers.data(), padded_, first, sums.rows());
      if (dimensions_ == 2)
        addProductSums<6>(left, right, powers.data(), padded_, first, sums.rows());
    }
  }
}

KINSCOPE_VECTORIZED void RowBlock::combine(const double* combination, Index variables,
                                           const Values& factors, Values& out) const {
  const Index stride = sample_.variables(), size = padded_;
  double* __restrict sums = out.data();
  // The first variable is the constant.
  const double level = combination[0], slope = dimensions_ > 0 ? combination[stride] : 0;
  const double* u = dimensions_ > 0 ? distances_[0].data() : weights_.data();
  for (Index r = 0; r < size; ++r) sums[r] = (level + slope * u[r]) * factors[r];
  for (Index a = 0; a < variables; ++a) {
    const double* v = &sample_.values(rows_.first, a);
    const double own = combination[a], first = dimensions_ > 0 ? combination[stride + a] : 0;
    if (a > 0 && (own != 0 || first != 0)) {
      for (Index r = 0; r < size; ++r) sums[r] += (own + first * u[r]) * v[r] * factors[r];
    }
    if (dimensions_ < 2) continue;
    const double second = combination[2 * stride + a];
    for (Index r = 0; r < size; ++r) sums[r] += second * distances_[1][r] * v[r] * factors[r];
  }
}

KINSCOPE_VECTORIZED double RowBlock::dot(const Values& left, const double* right) const {
  Lanes sums, one, other;
  setToZero(sums);
  for (Index r = 0; r < padded_; r += kLanes) {
    load(one, &left[r]);
    load(other, right + r);
    sums += one * other;
  }
  return totalOf(sums);
}

double RowBlock::clusterSquares(const Values& values, double& open) const {
  const Code* clusters = sample_.clusters.data();
  double total = open, sum = 0;
  for (Index row = rows_.first; row < rows_.last; ++row) {
    const bool goesOn = row + 1 < sample_.rows() && clusters[row + 1] == clusters[row];
    const auto kept = static_cast<double>(goesOn);
    total += values[row - rows_.first];
    sum += (1 - kept) * total * total;
    total *= kept;
  }
  open = total;
  return sum;
}

}  // namespace kinscope
