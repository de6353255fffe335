#pragma once

#include <array>
#include <string>
#include <vector>

#include "core/data/term.h"

namespace kinscope {

// A categorical variable of two samples, with the levels matched by their labels.
struct SharedLevels {
  // Both have the same labels: the first sample's, then those that only the second has.
  std::array<Categories, 2> samples;
  std::vector<std::array<std::size_t, 2>> rows;  // of each level, in each sample

  bool inBoth(Code level) const { return rows[level][0] > 0 && rows[level][1] > 0; }
};

// Throws an Error if there are too many levels for dummies, or none that both samples have.
SharedLevels shareLevels(const Column& first, const Column& second);

// The columns of a term in both samples, with the first's names and base. The two must have as many
// categorical parts.
std::array<std::vector<Regressor>, 2> sharedRegressors(const Term& first, Term second);

// A level that only one sample has.
struct LoneLevel {
  std::string variable;
  std::string label;
  std::size_t sample = 0;  // 0 or 1
  std::size_t rows = 0;
};
std::vector<LoneLevel> loneLevels(const std::string& variable, const SharedLevels& levels);

}  // namespace kinscope
