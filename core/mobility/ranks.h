#pragma once

#include <span>
#include <vector>

#include "core/data/column.h"

namespace kinscope {

// For each row of the sample, the derivative of a statistic in that row's weight. The statistic's
// error is about the sum of weight times influence, which is zero in the sample itself.
using RowInfluence = std::vector<double>;

// The shares of the weight that lie below a row, and at or below it. Tied rows have the same span.
struct RankSpan {
  double from = 0, to = 1;

  // `ties` is the share of the tied rows that count as below.
  double at(double ties) const { return from + ties * (to - from); }
  double middle() const { return (from + to) / 2; }
  // The part of the span that lies in quantile group `group` of `groups`.
  double shareIn(int group, int groups) const;
};

// The ranks of rows among those of the same cohort. With I(a, b) = 1{a < b} + ties 1{a = b}, the
// rank of row j is the weighted mean of I(x_i, x_j) over the rows i of its cohort.
class Ranking {
 public:
  // Empty weights are equal; empty cohorts are one.
  Ranking(std::span<const double> values, std::span<const double> weights,
          std::span<const Code> cohorts = {});

  const RankSpan& spanOf(Row row) const { return spans_[steps_[row]]; }
  // The place of its span among them all.
  std::size_t stepOf(Row row) const { return steps_[row]; }
  // One for each distinct value of each cohort.
  const std::vector<RankSpan>& spans() const { return spans_; }
  // From 0 to 100.
  std::vector<double> ranks(double ties) const;
  // The mean share of its cohort's weight that a row itself holds.
  double ownShare() const { return ownShare_; }

  // Every row moves the ranks of the others. If a statistic has the derivative gradient[k] in the
  // rank of rows[k], this adds to each row's influence on it what passes through those ranks.
  void addInfluence(RowInfluence& influence, std::span<const Row> rows,
                    std::span<const double> gradient, double ties) const;

 private:
  struct Cohort {
    std::size_t first = 0, last = 0;  // its spans are first ... last - 1
    double weight = 0, squaredWeights = 0;
  };

  std::vector<Row> steps_;  // each row's place in spans_
  std::vector<RankSpan> spans_;
  std::vector<Cohort> cohorts_;
  double ownShare_ = 0;
};

}  // namespace kinscope
