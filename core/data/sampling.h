#pragma once

#include <optional>
#include <vector>

#include "core/data/bootstrap.h"
#include "core/data/categories.h"

namespace kinscope {

enum class StandardErrors { Classical, Robust, Cluster };

// How the rows of a sample were drawn: all that their weights and errors depend on. The units that
// are independent of each other are its clusters, or else its rows.
struct Sampling {
  // A survey's. Its errors have no small-sample factor beyond the strata's own G / (G - 1).
  struct Strata {
    SharedArray<Code> ofCluster;
    SharedArray<std::size_t> clusters;  // of each stratum, with those that the sample lacks

    // G / (G - 1) in the cluster's stratum; 1 for a lone one.
    double factorOf(std::size_t cluster) const {
      const auto count = static_cast<double>(clusters[ofCluster[cluster]]);
      return count > 1 ? count / (count - 1) : 1;
    }
  };
  struct Replicates {
    std::vector<Numbers> weights;
    double scale = 1;
  };

  std::size_t rows = 0;
  Numbers weights;                 // empty for none
  bool counts = false;             // each weight is a number of identical rows
  std::optional<Groups> clusters;  // each has a row
  std::optional<Groups> secondClusters;
  std::optional<Strata> strata;  // only with clusters
  std::optional<Replicates> replicates;
  bool classical = false;  // errors are taken to have one variance
  std::optional<Bootstrap> bootstrap;
  bool isDraw = false;          // of a resampling, so only point estimates are wanted
  std::vector<Groups> persons;  // by each of Table::personIds; see core/data/people.h

  double weight(std::size_t row) const { return weights.empty() ? 1 : weights[row]; }
  // N: the rows, or the sum of their counts.
  double people() const;
  std::size_t units() const { return clusters ? clusters->count : rows; }
  bool isSurvey() const { return strata || replicates; }
  bool isResampled() const { return bootstrap || replicates; }
  // Cluster for a survey too.
  StandardErrors errors() const;

  // Of t and F in a model with so many parameters: N - K; clusters less one, or less the strata;
  // replicates less one.
  double degreesOfFreedom(double parameters) const;
  // What Stata multiplies a sandwich by: N/(N-K), or G/(G-1) (N-1)/(N-K). Two-way clusters have
  // their G/(G-1) in the covariance already, and a survey has none. Missing if N <= K.
  double smallSampleFactor(double parameters) const;

  // For some of the rows. The others stay units of a survey.
  Sampling select(std::span<const Row> kept) const;
};

}  // namespace kinscope
