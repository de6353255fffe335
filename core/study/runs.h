#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/report/report.h"
#include "core/study/subgroups.h"

namespace kinscope {

// The groups or the variants. With no split, or nothing varied, it has one level with no label.
struct Dimension {
  std::string title;
  std::vector<Level> levels;

  bool used() const { return !title.empty(); }
  // "city = yes"; empty if it is not used.
  std::string titleOf(std::size_t level) const {
    return used() ? title + " = " + levels[level].label : "";
  }
};

struct Run {
  std::size_t group = 0, variant = 0;
  std::string label;  // "women, 1970; ln(income)"
  std::string title;  // with what the labels are of
  std::optional<Report> report;
  std::string problem;  // if it has no report

  // Null if it has none.
  const Estimates* estimates() const {
    return report && !report->estimates.empty() ? report->estimates.front().get() : nullptr;
  }
};

// The runs of one analysis, variant after variant. At least one has a report.
struct Runs {
  Dimension groups, variants;
  bool variesTerms = false;  // then a model's own rows or outcome show which variant it is
  std::vector<Run> all;
};

// The runs' tables one under the other, their values as the table "runs", and their remarks.
Report stackRuns(const Runs& runs);

// Puts a comparison of the runs' estimates before the report's other figures, and adds the tests
// that the groups are equal.
void addComparison(Report& report, const Runs& runs);

}  // namespace kinscope
