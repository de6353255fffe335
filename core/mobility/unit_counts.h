#pragma once

#include <span>

#include "core/data/sampling.h"
#include "core/stats/scores.h"

// How many independent units, clusters or else rows, stand behind an estimate.
namespace kinscope {

// Throws an Error if the sample has clusters, but too few to give any error.
void requireTwoClusters(const Sampling& sampling);

// Those that hold any of the rows.
std::size_t unitsHolding(std::span<const Row> rows, const Sampling& sampling);

// The number of equal units that would share a total as evenly, if rows[k] holds its weight times
// amounts[k] of it. Empty amounts are equal.
double unitsSharing(std::span<const Row> rows, std::span<const double> amounts,
                    const Sampling& sampling);

// The degrees of freedom of the Wishart matrix that is as noisy as the scores' covariance; for one
// score, Satterthwaite's. They are about the number of units, and far fewer if a few dominate.
double wishartDegrees(const Scores& scores, const Matrix& covariance, const UnitTotals& units,
                      Progress& progress);

}  // namespace kinscope
