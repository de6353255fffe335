#pragma once

#include <vector>

#include "core/base/progress.h"
#include "core/classes/crossed_classes.h"

// Models of the count F of origin i and destination j in layer k, by Poisson likelihood:
//
//   ln F = a_ik + b_jk + φ_k ψ_ij
//
// Independence has no ψ, constant association has φ = 1, and unidiff estimates φ. Where a margin
// that a model fits is zero, so are its cells. They take no part, and lower the degrees of freedom.
namespace kinscope {

enum class LogLinearModel { Independence, Constant, Unidiff };

struct LogLinearFit {
  // Its place in the table, and the places of its parameters.
  struct Cell {
    Code place = 0, layer = 0;
    Code origin = 0, destination = 0;  // a and b, which share one list
    Code pair = 0;                     // ψ
  };

  using Part = Code Cell::*;

  LogLinearModel model = LogLinearModel::Independence;
  std::vector<Cell> cells;
  Index margins = 0;  // the length of the list of a and b
  Vector counts, fitted;
  Vector phi;  // of each fitted layer, on a scale of its own
  Vector psi;
  double degrees = 0;
  double pattern = 0;    // the free parameters in ψ
  bool complete = true;  // it fits every cell
  bool converged = true;

  // Of a value for each cell: its sum for each ψ, or for each of the margins.
  Vector sumsBy(Part part, const Vector& values) const;
  double deviance() const;  // G²
  double pearson() const;   // X²
  // The weighted sum of squares of the part of φψ that the margins do not explain. Like the G² that
  // the association gains over independence, it is about `pattern` if there is none.
  double associationSquares() const;
  // The share of people whom the model puts in a wrong cell.
  double dissimilarity() const;
};

// Each fits the given layers of the table.
LogLinearFit fitIndependence(const ClassTable& table, const std::vector<Index>& layers);
LogLinearFit fitConstant(const ClassTable& table, const std::vector<Index>& layers,
                         Progress& progress);
LogLinearFit fitUnidiff(LogLinearFit constant, Progress& progress);

}  // namespace kinscope
