#pragma once

#include <map>
#include <string>

#include "core/data/table.h"
#include "core/stats/random.h"

namespace kinscope::audit {

// Sons with the outcome y, and fathers with the background z, an occupation, an income x and a
// place of residence `urban`. The son's noise goes with the father's, so least squares is biased.
// The instrument is `i.job`, or `score` if there are no occupations.
struct Families {
  enum class Background { Normal, Skewed, WholeYears };

  int rows = 2000;
  int secondRows = 0;  // other fathers, if x is in a sample of its own
  int brothers = 1;
  int towns = 0;  // that share part of the noise and of the background
  int occupations = 5;
  Background background = Background::Normal;
  double strength = 0.6;    // the SD of the instrument's effect on x, whose noise has the SD 1
  double hump = 0;          // its height, at the mean of z
  double weightSpread = 0;  // the SD of the log weights
  bool skewedNoise = false;
  double urbanEffect = 0;  // on x and y. Being urban goes with z.
  int strata = 0;          // of the towns. With any, the data sets have a survey design.

  double effectAt(double z) const;
  // "sons", and "fathers" with two samples.
  std::map<std::string, Table> draw(Random& random) const;
  // The options that name the data, the instrument, and any weights and clusters.
  std::string options() const;
};

}  // namespace kinscope::audit
