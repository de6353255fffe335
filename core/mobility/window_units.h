#pragma once

#include <vector>

#include "core/mobility/local_moments.h"
#include "core/stats/semidefinite.h"

namespace kinscope {

// What each independent unit of a window adds to the errors of the estimates.
struct UnitScores {
  std::vector<Index> units;  // clusters, or rows of the sorted sample
  Matrix scores;             // a row for each unit and a column for each estimate
  Vector degrees;            // of freedom, of each column's sum of squares
};

// A window's clusters, or its rows if it has none, for the sums that allow for a small sample.
//
// A regression on Q shrinks a unit's residuals by its leverage, s'A^-1 s / (the sum of its k),
// where s is the sum of its k q. They are therefore divided by sqrt(1 - leverage), with the bracket
// kept above 0.2.
class WindowUnits {
 public:
  // `instruments` is the factor of A. The moments must outlive this.
  WindowUnits(const LocalMoments& moments, const SemidefiniteFactor& instruments);

  // The sum over the units of S' metric S, where S is the sum of a unit's k q e, and e holds the
  // residuals of (W, y) on Q. `fitted` are their coefficients, and may lack those of y.
  Matrix noise(const Matrix& fitted, const Matrix& metric) const;

  // The degrees of freedom are Satterthwaite's, from how unequal the units' influences are.
  UnitScores scores(const WindowScores& scores) const;

 private:
  struct Run {
    Index part = 0;
    RowRange rows;  // of `variables_`
    std::vector<LocalMoments::Link> links;
  };

  void gather(const Run& run, RowRange source);
  void groupByCluster();
  // Each row's local variables times the column `first` + `stride` * (its part) of `combinations`.
  Vector combined(const Matrix& combinations, Index first = 0, Index stride = 1) const;
  // Each row's q metric q'.
  Vector rowForms(const Matrix& metric) const;
  // Calls visit(cluster, S' metric S), where S is the sum of its k q values.
  template <typename Visit>
  void forEachClusterForm(const Matrix& metric, const Matrix& values, const Visit& visit) const;
  Vector unitSums(Vector values) const;

  const LocalMoments* moments_;
  std::vector<Run> runs_;
  Matrix variables_;  // the local variables of each row
  Vector weights_;
  std::vector<Index> units_;
  // With clusters: the rows, cluster by cluster, each with its run; and where each cluster starts.
  std::vector<std::pair<Index, const Run*>> members_;
  std::vector<Index> starts_;
  Vector inflation_;  // of each unit: 1 / (1 - leverage)
};

}  // namespace kinscope
