#pragma once

#include "core/analyses/inference_options.h"
#include "core/kinship/parameters.h"
#include "core/options/list_options.h"

namespace kinscope::kinship {

enum class Resampling { None, Perturbation, Redraws, Subsamples, Bootstrap };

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
  NamedNumbersOption lower, upper;

  TextsOption compare, holdOut;
  TextOption profile, kinship;

  OptionalColumnOption se, pairs;
  LevelOption level;
  ChoiceOption<Resampling> resampling;
  IntegerOption replications;
  NumberOption perturbation, subsample;

  NumberOption sdMale, sdFemale;
  IntegerOption starts;
  SeedOption seed;

  OptionalColumnOption published;
  NamedNumbersOption publishedParameters;

 private:
  Suggestions parameterNames() const;
  Suggestions tableKinships() const;
  Condition whenMaleLine(bool wanted) const;
  Condition whenResampling(Resampling kind) const;
};

}  // namespace kinscope::kinship
