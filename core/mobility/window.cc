#include "core/mobility/window.h"

#include <algorithm>
#include <cmath>

#include "core/mobility/row_block.h"

namespace kinscope {
namespace {

// The kernel weights of a part's atoms.
std::vector<double> atomWeights(const Window::Part& part, const Neighbourhood& place) {
  std::vector<double> distances, weights(part.atoms.size(), 1);
  distances.reserve(weights.size());
  for (const auto& atom : part.atoms) distances.push_back(atom.position / place.unit[0]);
  applyKernel(place.kernel, place.bandwidth[0] / place.unit[0], distances, weights.data());
  return weights;
}

// Calls visit(block, coefficient, scores) for blocks of the rows of a part.
template <typename Visit>
void forEachScore(const Window& window, const WindowScores& scores, Index part, RowRange rows,
                  const Visit& visit) {
  const SortedSample& sample = window.sample();
  const Index coefficients = scores.influences.cols() / scores.residuals.cols();
  forEachBlock(sample, window.place(), rows, [&](const RowBlock& block) {
    RowBlock::Values residual, score;
    block.combine(scores.residuals.col(part).data(), sample.variables(), block.weights(), residual);
    for (Index c = 0; c < coefficients; ++c) {
      block.combine(scores.influences.col(part * coefficients + c).data(), sample.instruments,
                    residual, score);
      visit(block, c, score);
    }
  });
}

// The scores added up in `groups` rows.
template <typename GroupOf>
Matrix scoresByGroup(const Window& window, const WindowScores& scores, Index groups,
                     const GroupOf& groupOf) {
  Matrix sums = Matrix::Zero(groups, scores.influences.cols() / scores.residuals.cols());
  for (Index j = 0; j < std::ssize(window.parts()); ++j) {
    forEachScore(window, scores, j, window.parts()[j].rows,
                 [&](const RowBlock& block, Index c, const auto& score) {
                   const RowRange rows = block.rows();
                   for (Index i = 0; i < rows.size(); ++i)
                     sums(groupOf(rows.first + i), c) += score[i];
                 });
  }
  for (Index c = 0; c < scores.total.size(); ++c) {
    for (Index row = 0; row < window.sample().rows(); ++row) {
      sums(groupOf(row), c) -= window.sample().weights[row] * scores.total[c];
    }
  }
  return sums;
}

// Adds the atoms' sums of squared scores to `squares`, and of weight times score to `weighted`.
void addAtomScores(const Window& window, const WindowScores& scores, Index index, Vector& squares,
                   Vector& weighted) {
  const Window::Part& part = window.parts()[index];
  const Index p = window.sample().variables(), instruments = window.sample().instruments;
  const Index pairs = pairCount(p);
  const std::vector<double> weights = atomWeights(part, window.place());
  Vector residual(p), influence(instruments), square(pairCount(instruments)), plain(instruments);
  for (std::size_t t = 0; t < weights.size(); ++t) {
    const double u = part.atoms[t].position / window.place().unit[0];
    for (Index a = 0; a < p; ++a) {
      residual[a] = scores.residuals(a, index) + u * scores.residuals(p + a, index);
    }
    const double* fourth = part.atoms[t].products + pairs;
    const double* next = fourth;
    for (Index pair = 0; pair < square.size(); ++pair) {
      double sum = 0;
      for (Index b = 0; b < p; ++b) {
        for (Index a = 0; a <= b; ++a) sum += (a < b ? 2 : 1) * residual[a] * residual[b] * *next++;
      }
      square[pair] = sum;
    }
    for (Index b = 0; b < instruments; ++b) {
      plain[b] = 0;
      for (Index a = 0; a < p; ++a) {
        plain[b] += residual[a] * fourth[pairCount(b) * pairs + pairCount(a)];
      }
    }
    for (Index c = 0; c < squares.size(); ++c) {
      const double* rule = scores.influences.col(index * squares.size() + c).data();
      for (Index b = 0; b < instruments; ++b) {
        influence[b] = weights[t] * (rule[b] + u * rule[p + b]);
        weighted[c] += influence[b] * plain[b];
        for (Index a = 0; a <= b; ++a) {
          squares[c] += (a < b ? 2 : 1) * influence[a] * influence[b] * square[pairCount(b) + a];
        }
      }
    }
  }
}

}  // namespace

Window::Window(const SortedSample& sample, const MomentTree* tree, const Neighbourhood& place)
    : sample_(&sample), place_(place) {
  for (std::size_t s = 0; s < sample.strata.size(); ++s) {
    Part part{.stratum = &sample.strata[s]};
    locate(part, s, tree);
    if (part.rows.size() <= 0) continue;
    sumMoments(part);
    if (part.count > 0) parts_.push_back(std::move(part));
  }
}

void Window::locate(Part& part, std::size_t stratum, const MomentTree* tree) const {
  if (place_.dimensions == 0) {
    part.rows = part.stratum->rows;
    part.leftOver = {part.rows};
    return;
  }
  // The margin keeps rounding from letting in rows on the very edge, whose weight is zero.
  const double reach = kernelReach(place_.kernel) * (1 - 1e-12);
  if (place_.dimensions == 2 &&
      std::max(part.stratum->secondLow - place_.center[1],
               place_.center[1] - part.stratum->secondHigh) >= reach * place_.bandwidth[1]) {
    return;
  }
  const double* z = sample_->by.data();
  const double center = place_.center[0], bandwidth = place_.bandwidth[0];
  const auto firstBeyond = [&](double distance) {
    return std::partition_point(z + part.stratum->rows.first, z + part.stratum->rows.last,
                                [&](double value) { return value - center < distance; }) -
           z;
  };
  part.rows = {firstBeyond(-reach * bandwidth), firstBeyond(reach * bandwidth)};
  if (tree == nullptr) {
    part.leftOver = {part.rows};
    return;
  }
  // Atoms need a polynomial. The triangle is one on each side, and the Gaussian is within 1e-9 of
  // one over half a bandwidth.
  const double widest = place_.kernel == Kernel::Gaussian ? bandwidth / 2 : kInfinity;
  const Index peak = place_.kernel == Kernel::Triangle ? firstBeyond(0) : part.rows.last;
  for (const RowRange side : {RowRange{part.rows.first, peak}, RowRange{peak, part.rows.last}}) {
    tree->cover(stratum, side, center, widest, part.atoms, part.leftOver);
  }
}

void Window::sumMoments(Part& part) const {
  const Index p = sample_->variables(), terms = 1 + place_.dimensions;
  Matrix sums = Matrix::Zero(pairCount(p), pairCount(terms));
  part.count = part.rows.size();
  for (const RowRange rows : part.leftOver) {
    forEachBlock(*sample_, place_, rows, [&](const RowBlock& block) {
      const double* weights = block.weights().data();
      block.addMoments(sums);
      part.squaredWeights += block.dot(block.weights(), weights);
      if (terms == 3) part.count -= std::count(weights, weights + block.rows().size(), 0.0);
    });
  }
  if (!part.atoms.empty()) {
    const std::vector<double> weights = atomWeights(part, place_);
    for (std::size_t t = 0; t < weights.size(); ++t) {
      const double* products = part.atoms[t].products;
      const double k = weights[t], u = part.atoms[t].position / place_.unit[0];
      for (Index pair = 0; pair < sums.rows(); ++pair) {
        sums(pair, 0) += k * products[pair];
        sums(pair, 1) += k * u * products[pair];
        sums(pair, 2) += k * u * u * products[pair];
      }
      part.squaredWeights += k * k * products[sums.rows()];
    }
  }
  const auto pairOf = [](Index a, Index b) { return pairCount(std::max(a, b)) + std::min(a, b); };
  part.moments.resize(p * terms, p * terms);
  for (Index j = 0; j < terms; ++j) {
    for (Index i = 0; i < terms; ++i) {
      for (Index b = 0; b < p; ++b) {
        for (Index a = 0; a < p; ++a) {
          part.moments(i * p + a, j * p + b) = sums(pairOf(a, b), pairOf(i, j));
        }
      }
    }
  }
}

double Window::localRow(Index row, double* variables) const {
  double weight = sample_->weights[row];
  for (Index d = -1; d < place_.dimensions; ++d) {
    const double u = d < 0 ? 1 : (sample_->by(row, d) - place_.center[d]) / place_.unit[d];
    if (d >= 0) applyKernel(place_.kernel, place_.bandwidth[d] / place_.unit[d], {&u, 1}, &weight);
    for (Index a = 0; a < sample_->variables(); ++a) *variables++ = u * sample_->values(row, a);
  }
  return weight;
}

bool Window::hasOneCluster() const {
  const Code* clusters = sample_->clusters.data();
  const Code first = clusters[parts_.front().rows.first];
  return std::all_of(parts_.begin(), parts_.end(), [&](const Part& part) {
    return std::all_of(clusters + part.rows.first, clusters + part.rows.last,
                       [&](Code cluster) { return cluster == first; });
  });
}

Vector Window::variances(const WindowScores& scores) const {
  const Index coefficients = scores.influences.cols() / scores.residuals.cols();
  Vector squares = Vector::Zero(coefficients), weighted = squares;
  const bool clustered = !sample_->clusters.empty();
  if (clustered && hasOneCluster()) return Vector::Constant(coefficients, kMissing);
  if (clustered || sample_->sampling.isSurvey()) {
    return sample_->variances(groupScores(scores, sample_->units()));
  }
  const bool centred = scores.total.size() > 0;
  for (Index j = 0; j < std::ssize(parts_); ++j) {
    if (!parts_[j].atoms.empty()) addAtomScores(*this, scores, j, squares, weighted);
    for (const RowRange range : parts_[j].leftOver) {
      forEachScore(*this, scores, j, range, [&](const RowBlock& block, Index c, const auto& score) {
        squares[c] += block.dot(score, score.data());
        if (centred) weighted[c] += block.dot(score, &sample_->weights[block.rows().first]);
      });
    }
  }
  for (Index c = 0; c < scores.total.size(); ++c) {
    squares[c] += scores.total[c] * (scores.total[c] * sample_->squaredWeights - 2 * weighted[c]);
  }
  return squares;
}

Matrix Window::relativeTotals(const WindowScores& scores) const {
  const std::vector<Code>& clusters = sample_->clusters;
  Matrix sums = Matrix::Zero(sample_->units(), 1);
  double squares = 0;
  for (Index j = 0; j < std::ssize(parts_); ++j) {
    forEachScore(*this, scores, j, parts_[j].rows,
                 [&](const RowBlock& block, Index, const auto& score) {
                   const RowRange rows = block.rows();
                   for (Index row = rows.first; row < rows.last; ++row) {
                     sums(clusters.empty() ? row : clusters[row], 0) += score[row - rows.first];
                   }
                   squares += block.dot(score, score.data());
                 });
  }
  if (squares > 0) sums *= 1 / std::sqrt(squares);
  return sums;
}

double Window::designEffect(const WindowScores& scores) const {
  return sample_->variances(relativeTotals(scores))[0];
}

double Window::clusterEffect(const WindowScores& scores) const {
  return relativeTotals(scores).squaredNorm();
}

Matrix Window::rowScores(const WindowScores& scores) const {
  return scoresByGroup(*this, scores, sample_->rows(),
                       [&](Index row) { return sample_->order[row]; });
}

Matrix Window::groupScores(const WindowScores& scores, Index groups) const {
  return scoresByGroup(*this, scores, groups, [&](Index row) {
    const Index unit = sample_->clusters.empty() ? row : sample_->clusters[row];
    return unit < groups ? unit : unit % groups;
  });
}

}  // namespace kinscope
