#pragma once

#include <cstdint>
#include <vector>

#include "core/data/sampling.h"
#include "core/stats/scores.h"

namespace kinscope {

// The draws of a sample's bootstrap, or its replicate weights, as multipliers of the rows' weights.
//
// A bootstrap draws as many units as there are, with replacement. Within a stratum it draws G - 1
// of G and scales by G/(G-1), as Rao and Wu do; a lone cluster counts twice or not at all.
class Resampler {
 public:
  // The sampling must have a bootstrap or replicates. Draw d takes the random stream d, and those
  // of an analysis's second and later samples follow from their `position`.
  explicit Resampler(Sampling sampling, std::uint32_t position = 0);

  std::size_t draws() const;
  // One for each row.
  std::vector<double> multipliers(std::size_t draw) const;
  // A row for each draw: how far it moves the scores' totals. For estimates that follow from sums,
  // this takes the place of a pass over the rows per draw.
  Matrix shifts(const Scores& scores, Progress& progress) const;

  // From a row of estimates per draw: their covariance, or the replicates' scale times the sum of
  // squares about `estimates`. Each entry uses the draws that have both its estimates, and is
  // missing if that is under half of them.
  Matrix covariance(const Matrix& drawn, const Vector& estimates) const;

 private:
  void countUnits(std::size_t draw, std::span<std::uint8_t> counts) const;
  double unitScale(std::size_t unit) const;
  Matrix replicateShifts(const Scores& scores, Progress& progress) const;

  Sampling sampling_;
  std::uint64_t firstStream_;
  GroupedRows unitsOfStrata_;
};

}  // namespace kinscope
