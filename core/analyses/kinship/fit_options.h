#pragma once

#include "core/analyses/inference_options.h"
#include "core/kinship/parameters.h"
#include "core/kinship/pool.h"
#include "core/options/list_options.h"

namespace kinscope::kinship {

enum class Resampling { None, Perturbation, Redraws, Subsamples, Bootstrap };
enum class SubsampleUnit { Families, Individuals };
enum class FitWeights { Given, Optimal };

// A cell of the column of kinships.
struct KinshipReading {
  std::optional<Pool> pool;
  std::string problem;  // why there is none
};
KinshipReading readKinshipAt(const Column& column, std::size_t row);

// The options of kinship-fit.
class FitOptions {
 public:
  explicit FitOptions(OptionSet& owner);

  // The chosen model, or else automaticModel().
  Model modelOf(const Inputs& inputs) const;
  // A role's column in the rows of the subgroup, if there is one.
  Column rowsOf(const ColumnOption& role, const Inputs& inputs) const;
  std::optional<Column> rowsOf(const OptionalColumnOption& role, const Inputs& inputs) const;

  DataOption data;
  ColumnOption path, correlation;
  OptionalColumnOption weight;
  ChoiceOption<std::optional<Model>> model;

  NamedNumbersOption fixed;
  FlagOption freeVarE;
  TextsOption equal;
  TextsOption constraints;
  NamedNumbersOption lower, upper;

  TextsOption compare, holdOut;
  TextOption profile, kinship;
  FlagOption linePerRow;

  TextOption narrow;
  OptionalNumberOption addedPairs;

  OptionalColumnOption se, pairs;
  ChoiceOption<FitWeights> weighting;
  LevelOption level;
  FlagOption intervals;
  ChoiceOption<Resampling> resampling;
  IntegerOption replications;
  NumberOption perturbation, subsample;
  ChoiceOption<SubsampleUnit> subsampleOf;

  NumberOption sdMale, sdFemale;
  IntegerOption starts;
  SeedOption seed;

  OptionalColumnOption published;
  NamedNumbersOption publishedParameters;

 private:
  // With the parameters that any row of the data set can need.
  Specification specificationOf(const Inputs& inputs) const;
  Suggestions parameterNames() const;
  Suggestions parameterNamesOrNone() const;
  Suggestions tableKinships() const;
  Condition whenMaleLine(bool wanted) const;
  Condition whenResampling(Resampling kind) const;
};

}  // namespace kinscope::kinship
