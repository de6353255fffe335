#pragma once

#include "core/analyses/inference_options.h"
#include "core/options/list_options.h"
#include "core/uncles/both_parents.h"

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

// Whole columns of the proxies' data set.
struct ProxyColumns {
  std::optional<Column> men, women;
  std::optional<Column> paternal, maternal;
};

struct TraitColumns {
  Column father;
  std::optional<Column> paternal, maternal;
  Parents parents = Parents::Both;
  std::optional<KnownRatio> siblingRatio, reliability;
  ProxyColumns proxy;
};

// What a table contributes to every regression on it.
struct UncleTable {
  const Table* table = nullptr;
  std::vector<Term> controls;
  std::optional<Column> weights, cluster;
};

// All that uncle-iv was asked for, as whole columns, standardised if that was asked for too.
struct UncleRequest {
  Column outcome;
  std::vector<TraitColumns> traits;
  UncleTable main, proxies;
  ErrorChoice errors;
  bool standardize = true;
  double level = 0.95;
  int draws = 200;
  std::uint64_t seed = 1;
};

class UncleOptions {
 public:
  explicit UncleOptions(OptionSet& owner);
  // Throws Incomplete if the traits lack columns that their other options need.
  UncleRequest read(const Inputs& inputs) const;

 private:
  TraitColumns readTrait(const Inputs& trait, const UncleRequest& request) const;
  void readProxyUncles(const Inputs& trait, const UncleRequest& request,
                       TraitColumns& columns) const;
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
