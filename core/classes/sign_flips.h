#pragma once

#include "core/classes/crossed_classes.h"
#include "core/stats/random.h"

namespace kinscope {

// Made-up sampling errors of a table's cells: the sum of what each independent part of the sample
// adds to them, with a random sign. They have the design's covariance. The parts are people,
// clusters, contrasts between the clusters of a stratum, or replicates.
class SignFlips {
 public:
  // `classes` must outlive it.
  explicit SignFlips(const CrossedClasses& classes);

  // One number for each cell of the table.
  Vector draw(Random& random) const;
  // About the variance of each.
  Vector variances() const;

 private:
  struct Entry {
    Code part = 0, cell = 0;
    double amount = 0;
  };

  void addPeople();
  void addClusters();
  void addReplicates();
  void contrastWithinStrata(std::vector<double>& signs) const;

  const CrossedClasses& classes_;
  std::vector<Entry> entries_;
  Code parts_ = 0;
};

}  // namespace kinscope
