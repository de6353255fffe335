#include <algorithm>

#include "core/base/large_array.h"
#include "core/mobility/atom_sums.h"
#include "core/mobility/cluster_cells.h"
#include "core/mobility/row_block.h"

// The sums of a window's scores.
namespace kinscope {
namespace {

// Calls visit(block, coefficient, scores) for blocks of the rows of a part.
template <typename Visit>
void forEachScore(const Window& window, const WindowScores& scores, Index part, RowRange rows,
                  const Visit& visit) {
  const SortedSample& sample = window.sample();
  const Index coefficients = scores.coefficients();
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
  Matrix sums = Matrix::Zero(groups, scores.coefficients());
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

double relativeTo(double squares, double ofRows) { return ofRows > 0 ? squares / ofRows : squares; }

}  // namespace

bool Window::hasOneCluster() const {
  const Code* clusters = sample_->clusters.data();
  const Code first = clusters[parts_.front().rows.first];
  return std::all_of(parts_.begin(), parts_.end(), [&](const Part& part) {
    return std::all_of(clusters + part.rows.first, clusters + part.rows.last,
                       [&](Code cluster) { return cluster == first; });
  });
}

ScoreSquares Window::squaresOf(const WindowScores& scores) const {
  const Vector zeros = Vector::Zero(scores.coefficients());
  ScoreSquares squares{zeros, zeros, zeros};
  if (tree_ != nullptr) addAtomSquares(*this, scores, squares);
  Vector open = zeros;  // the total of a cluster that goes on in the next block
  for (Index j = 0; j < std::ssize(parts_); ++j) {
    for (const RowRange range : parts_[j].leftOver) {
      forEachScore(*this, scores, j, range, [&](const RowBlock& block, Index c, const auto& score) {
        const RowRange rows = block.rows();
        squares.ofRows[c] += block.dot(score, score.data());
        if (scores.total.size() > 0) {
          squares.weighted[c] += block.dot(score, &sample_->weights[rows.first]);
        }
        if (treeHoldsClusters()) squares.ofClusters[c] += block.clusterSquares(score, open[c]);
      });
    }
  }
  return squares;
}

Vector Window::designVariances(const WindowScores& scores) const {
  return cells_ != nullptr ? cells_->variances(*this, scores)
                           : sample_->variances(groupScores(scores, sample_->units()));
}

Vector Window::variances(const WindowScores& scores) const {
  const bool clustered = !sample_->clusters.empty(), centred = scores.total.size() > 0;
  if (clustered && hasOneCluster()) return Vector::Constant(scores.coefficients(), kMissing);
  if (cells_ != nullptr || sample_->sampling.isSurvey() || (clustered && centred)) {
    return designVariances(scores);
  }
  if (const KnownSquares* known = knownOf(scores); known != nullptr && !known->lacksRows)
    return known->sums;
  if (clustered) return clusteredSquares(scores).ofClusters;
  ScoreSquares squares = squaresOf(scores);
  for (Index c = 0; c < scores.total.size(); ++c) {
    squares.ofRows[c] +=
        scores.total[c] * (scores.total[c] * sample_->squaredWeights - 2 * squares.weighted[c]);
  }
  return squares.ofRows;
}

// A score s that joins a total t adds s (2t + s) to the squares, so the totals are never read
// again.
ScoreSquares Window::squaresOfAllRows(const WindowScores& scores) const {
  const Index count = scores.coefficients();
  ScoreSquares squares{Vector::Zero(count), Vector::Zero(count)};
  std::vector<double> totals = largeArray<double>(sample_->clusterCount * count);
  for (Index j = 0; j < std::ssize(parts_); ++j) {
    forEachScore(*this, scores, j, parts_[j].rows,
                 [&](const RowBlock& block, Index c, const auto& score) {
                   squares.ofRows[c] += block.dot(score, score.data());
                   const Code* clusters = &sample_->clusters[block.rows().first];
                   double sum = 0;
                   for (Index i = 0; i < block.rows().size(); ++i) {
                     double& total = totals[clusters[i] * count + c];
                     sum += score[i] * (2 * total + score[i]);
                     total += score[i];
                   }
                   squares.ofClusters[c] += sum;
                 });
  }
  return squares;
}

const KnownSquares* Window::knownOf(const WindowScores& scores) const {
  const auto found = std::ranges::find_if(known_, [&](const KnownSquares& known) {
    return known.scores.coefficients() == scores.coefficients() &&
           known.scores.residuals == scores.residuals &&
           known.scores.influences == scores.influences;
  });
  return found == known_.end() ? nullptr : &*found;
}

ScoreSquares Window::clusteredSquares(const WindowScores& scores) const {
  const KnownSquares* known = knownOf(scores);
  if (cells_ == nullptr && known == nullptr && !treeHoldsClusters())
    return squaresOfAllRows(scores);
  ScoreSquares squares = squaresOf(scores);
  if (cells_ != nullptr) squares.ofClusters = cells_->squares(*this, scores);
  if (known != nullptr) squares.ofClusters = known->ofClusters(squares.ofRows);
  return squares;
}

double Window::designEffect(const WindowScores& scores) const {
  if (sample_->sampling.isSurvey()) {
    return relativeTo(designVariances(scores)[0], squaresOf(scores).ofRows[0]);
  }
  const ScoreSquares squares = clusteredSquares(scores);
  return relativeTo(squares.ofClusters[0], squares.ofRows[0]);
}

double Window::clusterSquares(const WindowScores& scores, double ofRows) const {
  if (cells_ != nullptr) return cells_->squares(*this, scores)[0];
  if (const KnownSquares* known = knownOf(scores))
    return known->ofClusters(Vector::Constant(1, ofRows))[0];
  return clusteredSquares(scores).ofClusters[0];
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
