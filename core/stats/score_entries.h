#pragma once

#include "core/stats/scores.h"

namespace kinscope {

// Scores of which each row has only a few that are not zero, as a design with many dummies gives.
struct ScoreEntries {
  struct Entry {
    Code column = 0;
    double value = 0;
  };

  Index width = 0;
  std::size_t perRow = 0;
  // Writes so many entries for each of `rows`. Those of one column add up.
  std::function<void(std::span<const Row> rows, Entry* entries)> fill;

  std::vector<Entry> of(std::span<const Row> rows) const {
    std::vector<Entry> entries(rows.size() * perRow);
    fill(rows, entries.data());
    return entries;
  }
};

}  // namespace kinscope
