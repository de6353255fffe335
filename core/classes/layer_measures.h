#pragma once

#include "core/classes/altham.h"
#include "core/classes/log_linear.h"

namespace kinscope {

// What is estimated of a table: the share who stay in all layers together, and then for each layer
// that share, Altham's distance from independence and the logarithm of its φ.
class LayerMeasures {
 public:
  enum class Kind { Stay, Altham, LogPhi };
  static constexpr Index kKinds = 3;
  static Index placeOf(Index layer, Kind kind) {
    return 1 + layer * kKinds + static_cast<Index>(kind);
  }

  // `table` is the classes' own, or a draw of it. Both must outlive this.
  LayerMeasures(const CrossedClasses& classes, const ClassTable& table, Progress& progress);

  // One that does not exist is missing, and so is the reference layer's log φ.
  const Vector& values() const { return values_; }
  const AlthamDistances& altham() const { return altham_; }
  // With several layers.
  const std::optional<LogLinearFit>& constant() const { return constant_; }
  const std::optional<LogLinearFit>& unidiff() const { return unidiff_; }

  struct Slopes {
    std::vector<Index> cells;  // those that have anybody
    // The derivative of each value, a column, in the count of each of them.
    Matrix gradients;
    // The inverse of the expected Poisson information, where both values are a log φ.
    Matrix poisson;
  };
  Slopes slopes() const;

 private:
  void addStrengthSlopes(Slopes& slopes) const;

  const CrossedClasses& classes_;
  const ClassTable& table_;
  AlthamDistances altham_;
  std::optional<LogLinearFit> constant_, unidiff_;
  Vector totals_;  // of the layers
  Vector values_;
};

// 0, 1, ... for each layer of the table.
std::vector<Index> allLayers(const ClassTable& table);

}  // namespace kinscope
