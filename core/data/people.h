#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/data/basis.h"
#include "core/data/sampling.h"

// The people behind some rows of a sample. A row is one person, or as many as its count. Rows that
// share an id in Sampling::persons are one; with several ids, the one with the fewest decides.
// Rows are positions in the sample, and columns are cut to it.
namespace kinscope {

class PeopleCounter {
 public:
  // `sampling` must outlive it.
  explicit PeopleCounter(const Sampling& sampling);

  void add(std::size_t row) {
    rows_ += sampling_->counts ? sampling_->weights[row] : 1;
    if (!ids_.empty()) addIds(row);
  }
  // Of the rows added since the last call.
  Basis take();

 private:
  struct Ids {
    std::vector<std::uint32_t> seenIn;  // the last round that had each
    double distinct = 0;
  };
  void addIds(std::size_t row);

  const Sampling* sampling_;
  double rows_ = 0;
  std::uint32_t round_ = 1;
  std::vector<Ids> ids_;
};

Basis basisOf(const Sampling& sampling);
Basis basisOf(const Sampling& sampling, std::span<const Row> rows);
// One for each group. A row with a missing code is in none.
std::vector<Basis> basesOf(const Sampling& sampling, const Groups& groups);

// Of the mean or the spread of the values that are not missing, with their dominance. Where most
// rows share one value, as in a dummy, the people are those who differ from it.
Basis basisOfMean(const Sampling& sampling, std::span<const double> values);
Basis basisOfMean(const Sampling& sampling, std::span<const double> values,
                  std::span<const Row> rows);

}  // namespace kinscope
