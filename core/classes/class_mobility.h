#pragma once

#include <memory>

#include "core/classes/fit_tests.h"
#include "core/stats/estimates.h"

// Mobility between classes or occupations. docs/methods/mobility-table.md has the conventions.
namespace kinscope {

struct LayerMobility {
  std::string label;
  Basis basis;
  double people = 0;           // unweighted
  double emptyShare = 0;       // of its cells
  double byChance = kMissing;  // the share who would stay if origin did not matter
  Quantity stay, altham, logPhi;
  FitTest independence;
};

struct LayerDistance {
  Index one = 0, other = 0;
  double altham = kMissing;
  FitTest constant;  // of the two layers alone
};

struct ClassMobility {
  // With more, each layer's distance is from the reference alone.
  static constexpr Index kMostLayersInPairs = 12;

  std::shared_ptr<const CrossedClasses> classes;
  Estimates estimates;  // "stay", then "stay@F", "altham@F" and "log-phi@F" for each layer
  Quantity stay;        // in all layers together
  std::vector<LayerMobility> layers;
  FitTest independence;  // within layers

  // With several layers.
  FitTest constant, unidiff;
  std::vector<LayerDistance> distances;
  TestResult equalStrengths;  // that every φ is 1
  // The share of unidiff's fitted association that its parameters would yield by chance.
  double patternNoise = kMissing;
  // The information takes that share for signal. Where it matters, the errors of log φ are
  // multiplied by this, and the likelihood ratio is divided by it.
  double widening = 1;
};

ClassMobility measureClassMobility(const ClassProblem& problem, Progress& progress);

}  // namespace kinscope
