#pragma once

#include <optional>

#include "core/analyses/kinship/moment_table.h"
#include "core/kinship/sensitivity.h"
#include "core/pedigree/correlation_origin.h"

namespace kinscope::kinship {

// The model behind a simulated table, with its variances in the units of `fitted`.
std::optional<Calibration> truthBehind(const Table& table, const Specification& fitted);

// The people behind a table of correlations, row by row. The table must outlive it.
class Microdata {
 public:
  // Nothing unless every fitted correlation is one that was counted from a pedigree, unchanged.
  static std::optional<Microdata> behind(const Table& table, const MomentTable& moments);

  // Unknown if a fitted correlation has no standard error.
  MomentErrors errors() const;
  MomentSampler subsamples(double share, SubsampleUnit unit) const;
  MomentSampler bootstrap() const;

 private:
  Microdata() = default;
  std::vector<double> byRow(const std::vector<double>& byKinship) const;

  const pedigree::CorrelationOrigin* origin_ = nullptr;
  std::vector<std::optional<std::size_t>> kinships_;  // each row's place in the origin
  std::vector<bool> fitted_;
};

}  // namespace kinscope::kinship
