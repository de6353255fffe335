#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/data/categories.h"

// The effect with the most levels is swept out exactly, by its groups' means. With M that sweep and
// D the dummies of the other effects, their values x then solve D'WMD x = D'WM y.
//
// That system is singular wherever effects are redundant, and has a solution only as far as its
// sums agree. In a balanced panel the rounding of a year's many equal terms does not average out,
// and would send the solver astray, so long sums are compensated.
namespace kinscope::effects {

// A number for each of several columns, which are swept together. They fill a line of the cache.
struct alignas(64) Lanes : std::array<double, 8> {};
using LevelValues = std::vector<Lanes>;
using Columns = std::span<std::vector<double>>;  // no more than there are lanes

class EffectSystem {
 public:
  // Both must outlive it.
  EffectSystem(const std::vector<Groups>& effects, const Numbers& weights);

  // Of the other effects, numbered through.
  std::size_t levels() const { return levelWeights_.size(); }
  // The diagonal of D'WD, with 1 for a level that has no weight.
  const std::vector<double>& levelWeights() const { return levelWeights_; }

  struct Sums {
    LevelValues groupMeans;
    LevelValues rightSide;  // D'WM y
  };
  Sums sumsOf(Columns columns) const;
  // D'WMD x.
  LevelValues times(const LevelValues& x) const;
  // Replaces each y by M (y - Dx), and its groups' means by those of y - Dx.
  void subtract(Columns columns, LevelValues& means, const LevelValues& x) const;

  // The rows group after group. Each has a level of every other effect.
  struct SortedRows {
    std::size_t effects = 0;
    std::vector<Row> ends;  // of each group
    std::vector<Code> levels;
    std::vector<double> weights;         // empty for none
    std::vector<double> inverseWeights;  // of each group; 0 if it has no weight

    double weight(std::size_t row) const { return weights.empty() ? 1 : weights[row]; }
    std::span<const Code> levelsOf(std::size_t row) const {
      return {levels.data() + row * effects, effects};
    }
  };
  const SortedRows& sorted() const { return sorted_; }

 private:
  struct Other {
    const Code* codes = nullptr;
    Code first = 0;  // its first level's number
  };

  double weight(std::size_t row) const { return weights_.empty() ? 1 : weights_[row]; }
  void sortRows();
  template <typename Sum>
  LevelValues groupMeans(Columns columns) const;
  void findSums(Columns columns, Sums& sums) const;
  template <typename OfLevel>
  void fetchRow(std::size_t row, const Lanes* ofGroups, const OfLevel* ofLevels) const;

  const Groups* largest_;
  const Numbers& weights_;
  std::vector<Other> others_;
  std::vector<double> levelWeights_;
  bool largeGroups_ = false;  // whether their sums are long
  SortedRows sorted_;
};

}  // namespace kinscope::effects
