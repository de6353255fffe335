#pragma once

#include "core/analyses/inference_options.h"
#include "core/options/list_options.h"
#include "core/uncles/simulated_families.h"
#include "core/uncles/uncle_effects.h"

namespace kinscope {

// The options of one record in "traits".
struct TraitOptions {
  TraitOptions(OptionSet& owner, const DataOption& data, const DataOption& proxyData,
               const Condition& standardizing);

  ColumnOption father;
  OptionalColumnOption paternalUncle, maternalUncle;
  ChoiceOption<Parents> parents;
  OptionalNumberOption siblingRatio, siblingRatioSe;
  OptionalColumnOption fatherProxy, motherProxy, proxyPaternalUncle, proxyMaternalUncle;
  OptionalNumberOption reliability, reliabilitySe;
  OptionalColumnOption fatherCohort, paternalCohort, maternalCohort;
};

// All that uncle-iv was asked for.
struct UncleRequest {
  UncleProblem problem;
  std::vector<Sample> samples;         // of each source
  std::vector<std::string> dataNames;  // likewise
  ParentsBootstrap bootstrap;
  const FamiliesTruth* truth = nullptr;
};

class UncleOptions {
 public:
  explicit UncleOptions(OptionSet& owner);
  // Throws Incomplete if the traits lack columns that their other options need.
  UncleRequest read(const Inputs& inputs) const;

 private:
  TraitColumns readTrait(const Inputs& trait) const;
  void readProxyUncles(const Inputs& trait, TraitColumns& columns) const;
  bool hasOwnProxyData(const Inputs& inputs) const;

  DataOption data_;
  ColumnOption outcome_;
  RecordsOption<TraitOptions> traits_;
  TermsOption controls_;
  FlagOption standardize_;
  OptionalColumnOption cohort_;
  DataOption proxyData_;
  TermsOption proxyControls_;
  OptionalColumnOption proxyWeights_, proxyCluster_;
  WeightsOption weights_;
  ErrorOptions errors_;
  LevelOption level_;
  IntegerOption draws_;
  SeedOption seed_;
};

}  // namespace kinscope
