#pragma once

#include "core/data/sampling.h"
#include "core/stats/score_entries.h"

// A sandwich estimates a variance from the units that carry it. With few of those it is too small
// and too noisy, however many units the sample has.
namespace kinscope {

// For each estimate that is a weighted sum of the rows' outcomes, with `loadings` as the weights:
// the effective number of units behind it, (sum L)^2 / sum L^2, where L is a unit's sum of squared
// loadings. A dummy for m equal units of many gives about m.
Vector effectiveUnits(const Scores& loadings, const Sampling& sampling, Progress& progress);
// The same for the loadings `rows` times `map`.
Vector effectiveUnits(const ScoreEntries& rows, const Matrix& map, const Sampling& sampling,
                      Progress& progress);

// About how often a 5% Wald test of so many restrictions rejects a true null, if its sandwich
// rests on `units` effective units. It uses F with `degrees`, and the small-sample `factor`.
double expectedSize(double restrictions, double units, double degrees, double factor);

// The same for a joint test of estimates that each rest on so many units.
double expectedJointSize(const Vector& units, double degrees, double factor);

// Above this size, a test or its interval is not to be trusted.
inline constexpr double kLargestSoundSize = 0.08;

}  // namespace kinscope
