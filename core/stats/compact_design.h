#pragma once

#include <memory>
#include <vector>

#include "core/stats/design.h"
#include "core/stats/score_entries.h"

namespace kinscope {

// A weighted design with many dummies, in a basis in which each row has few entries: one dummy of
// each variable, and what the dummies leave of the other columns, made orthonormal. The dummies'
// cross-products are counts, and the rest is reduced by reflections, so hardly a digit is lost.
class CompactDesign {
 public:
  // Null if the design has too few dummies or rows to gain by it.
  static std::shared_ptr<const CompactDesign> of(const Design& design, const Numbers& rootWeights,
                                                 Progress& progress);
  CompactDesign(const Design& design, Numbers rootWeights, Progress& progress);

  // An R with R'R = D'WD.
  const Matrix& factor() const { return factor_; }
  // The design's columns are the basis times this.
  const Matrix& coordinates() const { return coordinates_; }

  // The basis's rows, times their weights. It must outlive the result, as for the next.
  ScoreEntries weightedRows() const;
  // The same times each of some residuals, side by side. Those are combinations of the design's
  // columns.
  ScoreEntries scores(const Matrix& residuals) const;

 private:
  // The dummies that share their codes. A level with no dummy has the spare place, `dummies_`.
  struct Variable {
    SharedArray<Code> codes;
    std::vector<Code> placeOfLevel;
  };

  Code placeOf(const Variable& variable, Row row) const;
  double rootWeight(Row row) const { return rootWeights_.empty() ? 1 : rootWeights_[row]; }
  // The dummies' cross-products with themselves and then with the other columns.
  Matrix dummyProducts(Progress& progress) const;
  // What the dummies leave of the other columns, weighted.
  void gatherRest(std::span<const Row> rows, Matrix& block) const;
  // The basis's rows, times the roots of their weights.
  void fillRows(std::span<const Row> rows, ScoreEntries::Entry* entries) const;
  std::size_t entriesPerRow() const { return variables_.size() + whitening_.cols(); }

  Design others_;
  Numbers rootWeights_;
  std::vector<Variable> variables_;
  Code dummies_ = 0;
  Matrix explained_;  // the other columns' coefficients on the dummies, with zeros for the spare
  Matrix whitening_;
  Matrix factor_, coordinates_;
};

}  // namespace kinscope
