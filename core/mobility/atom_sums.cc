#include "core/mobility/atom_sums.h"

#include "core/base/prefetch.h"
#include "core/stats/vectorized.h"

namespace kinscope {
namespace {

PerAtom positionsOf(const MomentTree::Atoms& atoms) {
  PerAtom positions = *atoms.offsets;
  for (double& position : positions) position += atoms.low;
  return positions;
}

void placeAtoms(const PerAtom& positions, const Neighbourhood& place, PerAtom& distances,
                PerAtom& weights) {
  for (std::size_t t = 0; t < kAtoms; ++t) distances[t] = positions[t] / place.unit[0];
  weights.fill(1);
  applyKernel(place.kernel, place.bandwidth[0] / place.unit[0], distances, weights.data());
}

double dotOfAtoms(const PerAtom& left, const PerAtom& right) {
  PerAtom terms;
  for (std::size_t t = 0; t < kAtoms; ++t) terms[t] = left[t] * right[t];
  static_assert(kAtoms == 9);
  return ((terms[0] + terms[4]) + (terms[2] + terms[6])) +
         ((terms[1] + terms[5]) + (terms[3] + terms[7])) + terms[8];
}

// The sum over the atoms of f' P f, where `products` holds one triangle of P.
double quadraticForm(std::span<const PerAtom> factors, const PerAtom* products) {
  double sum = 0;
  for (std::size_t j = 0; j < factors.size(); ++j) {
    PerAtom row{};
    for (std::size_t i = 0; i < j; ++i, ++products) {
      for (std::size_t t = 0; t < kAtoms; ++t) row[t] += factors[i][t] * (*products)[t];
    }
    for (std::size_t t = 0; t < kAtoms; ++t) row[t] = 2 * row[t] + factors[j][t] * (*products)[t];
    ++products;
    sum += dotOfAtoms(row, factors[j]);
  }
  return sum;
}

}  // namespace

ScoreFactors::ScoreFactors(const Window& window, const WindowScores& scores)
    : window_(window),
      scores_(scores),
      pairs_(scoredPairs(window.sample())),
      residuals_(window.sample().variables()),
      influences_(residuals_.size()),
      factors_(pairs_.size()) {}

void ScoreFactors::moveTo(Index part, const PerAtom& positions) {
  part_ = part;
  placeAtoms(positions, window_.place(), distances_, weights_);
  const double* rule = scores_.residuals.col(part).data();
  for (std::size_t a = 0; a < residuals_.size(); ++a) {
    const double level = rule[a], slope = rule[residuals_.size() + a];
    PerAtom residual;
    for (std::size_t t = 0; t < kAtoms; ++t) {
      residual[t] = weights_[t] * (level + distances_[t] * slope);
    }
    residuals_[a] = residual;
  }
}

std::span<const PerAtom> ScoreFactors::of(Index coefficient) {
  const double* rule = scores_.influences.col(part_ * scores_.coefficients() + coefficient).data();
  for (Index a = 0; a < window_.sample().instruments; ++a) {
    const double level = rule[a], slope = rule[std::ssize(residuals_) + a];
    PerAtom influence;
    for (std::size_t t = 0; t < kAtoms; ++t) influence[t] = level + distances_[t] * slope;
    influences_[a] = influence;
  }
  for (std::size_t j = 0; j < pairs_.size(); ++j) {
    const auto [a, b] = pairs_[j];
    const double mirrored = a < b ? 1 : 0;
    PerAtom factor;
    for (std::size_t t = 0; t < kAtoms; ++t) {
      factor[t] =
          influences_[a][t] * residuals_[b][t] + mirrored * influences_[b][t] * residuals_[a][t];
    }
    factors_[j] = factor;
  }
  return factors_;
}

KINSCOPE_VECTORIZED void addAtomMoments(const Neighbourhood& place, Window::Part& part,
                                        Matrix& sums) {
  for (const MomentTree::Atoms& run : part.atoms) {
    PerAtom distances, weights;
    placeAtoms(positionsOf(run), place, distances, weights);
    PerAtom power = weights;
    for (Index degree = 0; degree < 3; ++degree) {
      for (Index pair = 0; pair < sums.rows(); ++pair) {
        sums(pair, degree) += dotOfAtoms(power, run.moments[pair]);
      }
      for (std::size_t t = 0; t < kAtoms; ++t) power[t] *= distances[t];
    }
    for (double& weight : weights) weight *= weight;
    part.squaredWeights += dotOfAtoms(weights, run.ofRows[0]);
    if (run.ofClusters != nullptr)
      part.squaredClusterWeights += dotOfAtoms(weights, run.ofClusters[0]);
  }
}

KINSCOPE_VECTORIZED void addAtomSquares(const Window& window, const WindowScores& scores,
                                        ScoreSquares& squares) {
  ScoreFactors all(window, scores);
  const Index count = pairCount(std::ssize(scoredPairs(window.sample())));
  for (Index part = 0; part < std::ssize(window.parts()); ++part) {
    for (const MomentTree::Atoms& run : window.parts()[part].atoms) {
      prefetch(run.ofRows, run.ofRows + count * (run.ofClusters != nullptr ? 2 : 1));
      all.moveTo(part, positionsOf(run));
      for (Index c = 0; c < squares.ofRows.size(); ++c) {
        const std::span<const PerAtom> factors = all.of(c);
        squares.ofRows[c] += quadraticForm(factors, run.ofRows);
        if (run.ofClusters != nullptr) {
          squares.ofClusters[c] += quadraticForm(factors, run.ofClusters);
        }
        for (Index j = 0; j < std::ssize(factors) && scores.total.size() > 0; ++j) {
          squares.weighted[c] += dotOfAtoms(factors[j], run.ofRows[pairCount(j)]);
        }
      }
    }
  }
}

}  // namespace kinscope
