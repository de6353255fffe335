#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/data/table.h"
#include "core/kinship/pool.h"
#include "core/kinship/solution.h"
#include "core/pedigree/pair_sums.h"
#include "core/stats/random.h"

namespace kinscope::pedigree {

struct PairRequest;

// The model behind a simulated table.
struct ModelOrigin : TableOrigin {
  explicit ModelOrigin(kinship::Calibration model) : calibration(std::move(model)) {}
  kinship::Calibration calibration;
};

// The fit behind a table of parameters.
struct FitOrigin : TableOrigin {
  explicit FitOrigin(kinship::Solution fitted) : solution(std::move(fitted)) {}
  kinship::Solution solution;
};

// What stands behind a table of kinship correlations that was counted from people.
//
// The families are gathered into at most a few hundred blocks of related families (see blocks.h),
// and the sums of each kinship are kept by block. A resample is a weighted sum of blocks, so it
// takes microseconds, and it moves all kinships together, as a new sample would.
class CorrelationOrigin : public TableOrigin {
 public:
  // sums[block][kinship], as they were counted for `request`.
  CorrelationOrigin(std::vector<kinship::Pool> kinships, std::vector<std::vector<PairSums>> sums,
                    std::shared_ptr<const PairRequest> request);

  // The position of that kinship, or of its reverse. A table may have been filtered or sorted.
  std::optional<std::size_t> find(const kinship::Pool& kinship) const;
  std::optional<std::size_t> find(const kinship::Path& path) const {
    return find(kinship::Pool::of(path));
  }
  std::size_t blocks() const { return sums_.size(); }

  // Each gives one correlation for each kinship, missing where the draw has too few pairs.
  std::vector<double> correlations() const;
  // With a weight for each block.
  std::vector<double> correlations(const std::vector<double>& weights) const;
  // Of that share of the blocks, drawn without replacement.
  std::vector<double> subsample(double share, Random& random) const;
  // Of the pairs whose younger generation lies within that share of the people, drawn without
  // replacement, as in section 3.3 of Collado and Ortuño-Ortín (2016). It counts the pedigree anew.
  std::vector<double> subsampleOfPeople(double share, Random& random) const;
  // Of as many blocks as there are, drawn with replacement.
  std::vector<double> bootstrap(Random& random) const;

  // The jackknife over blocks, as [block][path]. The sampling covariance of the correlations is the
  // sum of these rows' outer products. A kinship without a standard error is missing in every row.
  std::vector<std::vector<double>> errorSources() const;
  // One less than the number of equal blocks that would be as informative about that kinship.
  double degreesOfFreedom(std::size_t path) const;

  // Set if the people were simulated.
  std::optional<kinship::Calibration> truth;

 private:
  std::vector<PairSums> weightedSums(const std::vector<double>& weights) const;

  std::vector<kinship::Pool> kinships_;
  std::vector<std::vector<PairSums>> sums_;
  std::shared_ptr<const PairRequest> request_;
};

}  // namespace kinscope::pedigree
