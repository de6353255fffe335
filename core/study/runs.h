#pragma once

#include <algorithm>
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
  // "city = yes", "age >= 40: yes", "(city & age >= 40): no"; empty if it is not used.
  std::string titleOf(std::size_t level) const {
    if (!used()) return {};
    if (levels[level].worded.empty()) return title + " = " + levels[level].label;
    const bool joins = title.find_first_of("&|") != std::string::npos;
    return (joins ? "(" + title + ")" : title) + ": " + levels[level].worded;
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

// "women; ln(income)", or the one that is not empty.
inline std::string joinedLabels(const std::string& outer, const std::string& inner) {
  return outer + (outer.empty() || inner.empty() ? "" : "; ") + inner;
}

// The runs of one analysis, variant after variant.
struct Runs {
  Dimension groups, variants;
  bool variesTerms = false;  // then a model's own rows or outcome show which variant it is
  std::vector<Run> all;

  bool anyHasReport() const {
    return std::ranges::any_of(all, [](const Run& run) { return run.report.has_value(); });
  }
};

// The runs' tables one under the other, their values as the table "runs", and their remarks.
Report stackRuns(const Runs& runs);

}  // namespace kinscope
