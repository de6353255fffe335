#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/data/sample.h"
#include "core/stats/inference.h"
#include "core/stats/matrix.h"

namespace kinscope {

struct Quantity {
  // Of one that is a point on a curve.
  struct Place {
    TermName curve;
    std::string axis;  // its title
    double at = 0;
  };

  TermName name;  // its key is unique, and never changes
  Estimate estimate;
  double degrees = kInfinity;  // of its t
  double people = kMissing;    // the rows behind it, unweighted
  bool focal = true;           // groups are compared on it; a constant is not
  std::optional<Place> place;

  // Its name's, and no more than `people`.
  Basis basis() const { return weakest(name.basis, Basis::of(people)); }
};

// What each row of a sample adds to the error of a quantity, with its weight applied.
struct Influence {
  Sample sample;
  std::function<Vector(Index quantity)> of;
};

// What an estimator finds, in the one form that resampling, subgroups, combinations and journal
// tables work on.
struct Estimates {
  std::vector<Quantity> quantities;
  Matrix covariance;  // an entry that is not known is missing
  double level = 0.95;
  // One for each independent sample. Without them, estimates cannot be set against others that
  // share their rows or clusters.
  std::vector<Influence> influence;
  std::string subject;  // what they measure, for an axis: "Coefficient; the outcome is wage"
  std::string run;      // the group or variant, if the analysis has several

  // Of a resampling: its draws, and for each quantity those that gave it no value.
  std::size_t draws = 0;
  std::vector<std::size_t> failedDraws;

  Index size() const { return std::ssize(quantities); }
  Vector values() const;
  std::optional<Index> find(std::string_view key) const;
  std::vector<Coefficient> coefficients() const;
  // Gives each quantity its error, test and interval too.
  void setCovariance(Matrix matrix);
};

}  // namespace kinscope
