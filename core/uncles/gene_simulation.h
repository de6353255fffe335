#pragma once

#include "core/base/missing.h"
#include "core/base/progress.h"
#include "core/uncles/genome.h"

// Three generations with a purely genetic trait that is measured without error, so that any gap
// between IV and OLS is the bias of the uncle as an instrument.
namespace kinscope {

struct GeneSimulation {
  GeneticModel genetics;
  std::size_t people = 5000;  // of each relation
  double spouseCorrelation = 0.5;
  double grandparentCorrelation = 0;
  int repetitions = 300;
  std::uint64_t seed = 1;
};

// The slopes of one repetition, on standardised traits. They are missing if a trait did not vary.
struct UncleSlopes {
  double ols = kMissing;          // son on father
  double firstStage = kMissing;   // father on uncle
  double reducedForm = kMissing;  // son on uncle
  double iv = kMissing;
  double bias = kMissing;  // IV less OLS
};

// Each repetition draws its own genome. Its stream depends on its number and on the kinds of
// dominance and epistasis, not on the threads or on which other cases are run. Advances `progress`
// by one per repetition.
std::vector<UncleSlopes> simulateGenes(const GeneSimulation& simulation, Progress& progress);

}  // namespace kinscope
