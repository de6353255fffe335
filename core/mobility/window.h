#pragma once

#include <vector>

#include "core/mobility/moment_tree.h"

namespace kinscope {

struct Neighbourhood {
  Kernel kernel = Kernel::Epanechnikov;
  Index dimensions = 1;  // 0 weighs all rows alike and fits no slope
  ByPoint center = {};
  ByPoint bandwidth = {};
  ByPoint unit = {};  // of the distance u = (z1 - center) / unit
};

// Row i adds k (a' residual) (a' influence) to the error of each coefficient, where k is its weight
// and a its local variables. There is a column of `residuals` for each part of the window, and as
// many columns of `influences` for each part as there are coefficients.
struct WindowScores {
  Matrix residuals;
  Matrix influences;
  // The scores' total, if it is not zero. Each row then gives up its share of it.
  Vector total;

  Index coefficients() const { return influences.cols() / residuals.cols(); }
};

// For each coefficient, the sum of its squared scores.
struct ScoreSquares {
  Vector ofRows;
  Vector ofClusters;  // of their totals
  Vector weighted;    // of each row's weight times its score, not squared
};

// The clusters' sums of squares of some scores, as ClusterSquares gives them.
struct KnownSquares {
  WindowScores scores;
  Vector sums;
  bool lacksRows = false;

  Vector ofClusters(const Vector& ofRows) const { return lacksRows ? sums + ofRows : sums; }
};

class ClusterCells;

// The rows of a sample around one point, with their kernel weights. A row's local variables are
// a = (v, v u1, v u2), where v are the sample's `values`. Every sum over rows is made here.
class Window {
 public:
  // The rows of one stratum.
  struct Part {
    const Stratum* stratum = nullptr;
    RowRange rows;
    Matrix moments;                    // the sum of k a a'
    double squaredWeights = 0;         // the sum of k^2
    double squaredClusterWeights = 0;  // that of the clusters' totals, if a tree holds them
    Index count = 0;                   // of rows with k > 0
    std::vector<MomentTree::Atoms> atoms;
    std::vector<RowRange> leftOver;  // the rows that no atom stands for
  };

  // `tree` and `cells` may be null. All three must outlive the window.
  Window(const SortedSample& sample, const MomentTree* tree, const Neighbourhood& place,
         const ClusterCells* cells = nullptr);

  const SortedSample& sample() const { return *sample_; }
  const Neighbourhood& place() const { return place_; }
  const std::vector<Part>& parts() const { return parts_; }
  bool treeHoldsClusters() const { return tree_ != nullptr && tree_->holdsClusters(); }
  Index localVariables() const { return sample_->variables() * (1 + place_.dimensions); }

  // Writes a row's local variables and gives its weight.
  double localRow(Index row, double* variables) const;

  // For each coefficient, the variance of the scores' sum under the sample's design. It is missing
  // if the window holds a single cluster.
  Vector variances(const WindowScores& scores) const;
  // For one coefficient, that variance divided by what it would be with independent rows.
  double designEffect(const WindowScores& scores) const;
  // For one coefficient, the clusters' plain sum of squares, whatever their strata, given that of
  // the rows. It needs clusters.
  double clusterSquares(const WindowScores& scores, double ofRows) const;
  // It spares the three above a visit to the rows, for those very scores.
  void remember(KnownSquares known) { known_.push_back(std::move(known)); }
  // A row of scores for each row of the data, in the data's order.
  Matrix rowScores(const WindowScores& scores) const;
  // The scores added up in `groups` rows, with cluster (or row) i in row i modulo `groups`.
  Matrix groupScores(const WindowScores& scores, Index groups) const;

 private:
  void locate(Part& part, std::size_t stratum) const;
  void sumMoments(Part& part) const;
  bool hasOneCluster() const;
  // From the atoms and the rows that are left over.
  ScoreSquares squaresOf(const WindowScores& scores) const;
  ScoreSquares squaresOfAllRows(const WindowScores& scores) const;
  // With those of the clusters, by the shortest way.
  ScoreSquares clusteredSquares(const WindowScores& scores) const;
  const KnownSquares* knownOf(const WindowScores& scores) const;  // may be null
  Vector designVariances(const WindowScores& scores) const;

  const SortedSample* sample_;
  const MomentTree* tree_;
  const ClusterCells* cells_;
  Neighbourhood place_;
  std::vector<Part> parts_;
  std::vector<KnownSquares> known_;
};

}  // namespace kinscope
