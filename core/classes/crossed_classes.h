#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/data/sample.h"
#include "core/stats/matrix.h"

namespace kinscope {

// The columns are those of the sample's table.
struct ClassProblem {
  Sample sample;
  Column origin, destination;
  std::optional<Column> layer;
  std::string reference;  // the label of the layer whose φ is 1; if empty, that of the first row
  double level = 0.95;

  // Whether the cells are plain counts of independent people.
  bool isPoisson() const;
};

// Origins by destinations, layer after layer.
struct ClassTable {
  Index layers = 1, origins = 0, destinations = 0;
  Vector counts;

  Index cell(Index layer, Index origin, Index destination) const {
    return (layer * origins + origin) * destinations + destination;
  }
  Index layerOf(Index cell) const { return cell / (origins * destinations); }
  Index originOf(Index cell) const { return cell / destinations % origins; }
  Index destinationOf(Index cell) const { return cell % destinations; }
  // With a row for each origin.
  Matrix layer(Index layer) const;
  Matrix pooled() const;
};

// The places of the counts, or the margins, that have anybody.
std::vector<Index> positiveAmong(const Vector& totals);

// The cell of each row of a sample. If origins and destinations are mostly the same classes, both
// take all of them, so that those who stay are on the diagonal.
class CrossedClasses {
 public:
  static constexpr std::size_t kMostClasses = 1000, kMostLayers = 500, kMostCells = 10'000'000;

  // Throws an Error if a side has one class, the table is too large, or no layer is the reference.
  explicit CrossedClasses(ClassProblem problem);

  const ClassProblem& problem() const { return problem_; }
  const Sampling& sampling() const { return problem_.sample.sampling(); }
  const std::vector<std::string>& origins() const { return origins_; }
  const std::vector<std::string>& destinations() const { return destinations_; }
  // One with no label if the problem has no layers.
  const std::vector<std::string>& layers() const { return layers_; }
  bool hasDiagonal() const { return hasDiagonal_; }
  Index reference() const { return reference_; }

  const ClassTable& table() const { return table_; }
  // With each row's weight multiplied, as in a draw of a resampling.
  ClassTable reweighted(std::span<const double> multipliers) const;
  const Groups& cells() const { return cells_; }
  // What the row adds to its cell. Sampling weights are scaled to sum to the number of rows.
  double amountOf(Row row) const { return scale_ * sampling().weight(row); }
  double scale() const { return scale_; }

 private:
  std::vector<Code> layerCodes();

  ClassProblem problem_;
  std::vector<std::string> origins_, destinations_, layers_;
  bool hasDiagonal_ = false;
  Index reference_ = 0;
  Groups cells_;
  double scale_ = 1;
  ClassTable table_;
};

}  // namespace kinscope
