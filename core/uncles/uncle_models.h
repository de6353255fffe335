#pragma once

#include <string>

#include "core/uncles/both_parents.h"

// From relatives' columns to the fit of each model that they allow.
namespace kinscope {

// Of the proxies' data set. The uncles are given only if that is not the main one.
struct ProxyColumns {
  std::optional<Column> men, women;
  std::optional<Column> paternal, maternal;
};

struct TraitColumns {
  Column father;
  std::optional<Column> paternal, maternal;
  std::optional<Column> fatherCohort, paternalCohort, maternalCohort;
  Parents parents = Parents::Both;
  std::optional<KnownRatio> siblingRatio, reliability;
  ProxyColumns proxy;
};

// What a data set brings to every regression on it.
struct UncleSource {
  std::vector<Term> controls;
  std::optional<Column> cluster;  // a row that lacks it counts only in the standardising
};

// Its columns are whole. Each function takes them with a sample of each source: all the rows under
// study, whatever they lack.
struct UncleProblem {
  Column outcome;
  std::optional<Column> cohort;
  std::vector<TraitColumns> traits;
  std::vector<UncleSource> sources;  // the main data set, then any that only the proxies are in
  bool standardize = true;
  double level = 0.95;
};

// The rows of a source's sample that have all that one model needs.
struct ModelRows {
  std::string title;  // of the model
  Sample sample;
  std::vector<Row> places;  // in the source's sample

  // From a column of the source's sample.
  Column operator[](const Column& column) const;
  std::vector<Term> operator[](std::vector<Term> terms) const;
};

struct UncleModels {
  UncleProblem used;  // cut to the samples, and standardised within them
  std::vector<ModelRows> rows;

  struct Father {
    FatherFit fit;
    std::vector<Row> places;
  };
  std::optional<Father> iv, ols;  // on the rows with the paternal uncle
  std::optional<Father> allRows;  // OLS, if a reliability is known

  std::optional<BothParentsProblem> parentsProblem;
  std::optional<BothParentsResult> parents;  // values alone
  std::string parentsFailure;                // why there are none, despite a maternal uncle
};

UncleModels fitUncleModels(const UncleProblem& problem, const std::vector<Sample>& samples,
                           Progress& progress);

}  // namespace kinscope
