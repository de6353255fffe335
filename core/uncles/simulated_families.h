#pragma once

#include <cstdint>

#include "core/base/progress.h"
#include "core/data/table.h"

namespace kinscope {

// Sons with their fathers and two uncles. The adults' true traits are standard normal. Spouses
// match on their own traits, so an uncle is related to his in-law only through his sibling. Every
// measured trait is the true one plus independent noise, and the mother's is left out.
struct FamiliesModel {
  std::size_t families = 5000;
  std::size_t sons = 1;  // per family
  double fatherEffect = 0.3;
  double motherEffect = 0.35;
  double uncleEffect = 0;  // of the paternal uncle; anything else makes the instrument invalid
  double reliability = 0.7;
  double brotherCorrelation = 0.6;
  double siblingRatio = 1;  // brother-sister over brother-brother
  double spouseCorrelation = 0.4;
  std::uint64_t seed = 1;

  // The father's effect with the part of the mother's that he predicts.
  double fatherAlone() const { return fatherEffect + spouseCorrelation * motherEffect; }
  double explainedVariance() const;
  // That of the son's true trait: 1, unless the effects leave too little room for his own luck.
  double sonVariance() const;
};

// The origin of a simulated table.
struct FamiliesTruth : TableOrigin {
  static constexpr const char* kSon = "son";
  static constexpr const char* kFather = "father";

  explicit FamiliesTruth(const FamiliesModel& used) : model(used) {}
  FamiliesModel model;
};

// Throws an Error if the brother-sister correlation is above 1. A seed fixes each family's random
// numbers, so the data move little when a parameter does.
Table simulateFamilies(const FamiliesModel& model, Progress& progress);

}  // namespace kinscope
