#pragma once

#include <vector>

#include "core/kinship/parameters.h"
#include "core/pedigree/genealogy.h"

// A closed population of several generations, whose outcomes follow a kinship model.
//
// The founders are drawn from the model's steady state. In each generation everyone marries once,
// but for the surplus of one sex, and never a sibling; cousins do marry by chance. Each child goes
// to a couple at random, so that the number of a man's sons is close to Poisson.
//
// Of some couples one partner then marries again, to another such person, by the same rule and a
// new search. Some births are of twins, and some children come from outside by adoption. None of
// this depends on anyone's traits.
namespace kinscope::pedigree {

struct PopulationOptions {
  kinship::Calibration model;
  std::size_t people = 100'000;  // in all generations together
  int generations = 4;
  double growth = 1.15;  // from one generation to the next
  // The founders' surnames have s men with a probability proportional to s^-power.
  double surnamePower = 1.6;
  std::size_t largestSurname = 500;  // among the founders, and at most one man in 30
  // Rare surnames die out or grow, so the power law fades. To keep it, a few men can take a new
  // surname: as many as let the number of surnames rise by growth^(power - 1) in each generation.
  bool newSurnames = false;
  double remarriage = 0;       // of couples: one partner seeks another
  double twins = 0;            // of births
  double identical = 0.3;      // of the pairs of twins
  double unknownZygosity = 0;  // of the pairs of one sex
  double adoption = 0;         // of the children who are no twins
  std::uint64_t seed = 1;
};

// The youngest generation is born in these years, and each earlier one kGenerationYears before.
inline constexpr int kYoungestBornFrom = 1956, kYoungestBornTo = 1976, kGenerationYears = 28;

// By person, the oldest generation first.
struct Population {
  Genealogy genealogy;
  std::vector<Person> spouse;  // the last, who may have married again
  std::vector<double> outcome, birthYear;
  // The first surname of each parent, numbered from 0. That of the father is the person's first.
  BySex<std::vector<Code>> surname;
  std::size_t surnames = 0;
  std::vector<Person> generationStarts;  // and the end of the last
};

// Throws an Error if the parameters are infeasible or there are too few people.
Population simulatePopulation(const PopulationOptions& options, Progress& progress);

}  // namespace kinscope::pedigree
