#pragma once

#include "core/analyses/estimate_report.h"

// estimateColumns() and estimateCells() without the test of zero, for tables where it says nothing.
namespace kinscope {

inline std::vector<ReportColumn> intervalColumns(double level) {
  std::vector<ReportColumn> columns = estimateColumns(level);
  std::erase_if(columns,
                [](const ReportColumn& one) { return one.name == "t" || one.name == "p"; });
  return columns;
}

inline std::vector<Cell> intervalCells(const Estimate& estimate) {
  return {estimate.value, estimate.se, estimate.interval.low, estimate.interval.high};
}

}  // namespace kinscope
