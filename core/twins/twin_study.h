#pragma once

#include <vector>

#include "core/data/sample.h"
#include "core/twins/best_balance.h"
#include "core/twins/simulated_mothers.h"
#include "core/twins/twin_support.h"

// The parts of a twin study that visit the rows. None depends on theta.
namespace kinscope {

struct TwinStudy {
  Sample sample;
  Mothers mothers;
  double shareOfBoys = 0.5;
  TwinIv model;
  TwinSupport support;
  std::optional<BestBalance> best;  // if there is a theta_min
  std::optional<MothersModel> truth;
  std::vector<double> thetas;  // a grid over [-1, 1]
  std::vector<InstrumentFit> fits;
};
// The columns of `mothers` are cut to `sample`, as are those that the other functions take.
TwinStudy studyTwins(const Sample& sample, const Mothers& mothers, double shareOfBoys,
                     Progress& progress);

// A pre-birth outcome, fitted on the rows that have it.
struct Placebo {
  TermName outcome;
  std::size_t rows = 0;
  TwinIv model;
  double pAtBestBalance = kMissing;  // allows for the estimated theta
};
Placebo fitPlacebo(const TwinStudy& study, const Column& outcome, Progress& progress);

// The same-sex sibling instrument, on the rows that have it and its balance covariates.
struct SiblingIv {
  Mothers mothers;
  std::vector<Row> rows;  // their positions in the study
  InstrumentFit fit;
  Numbers influence;  // of each of the study's rows
  // The estimate's covariance with each sum of the study's MixedInstrument, then its variance.
  Vector covariances;
};
SiblingIv fitSiblings(const TwinStudy& study, const Column& indicator,
                      const std::vector<Term>& covariates, Progress& progress);

}  // namespace kinscope
