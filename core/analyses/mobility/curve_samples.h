#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/analyses/mobility/curve_options.h"
#include "core/base/progress.h"
#include "core/mobility/curve_model.h"
#include "core/mobility/income_simulation.h"

namespace kinscope {

// The data of one curve as the estimator takes them, and the words that go with them.
struct CurveSamples {
  std::vector<CurveData> data;  // one sample, or that with the outcome and that with the regressors
  std::vector<Sample> rows;     // of each
  std::vector<std::string> dataNames;
  TermName outcome;
  std::vector<TermName> regressors, by;
  std::vector<std::vector<std::string>> levelNames;  // of each factor
  bool instrumented = true;
  std::optional<IncomeWorld> truth;
  std::vector<std::string> notes, warnings;
  Basis basis;  // of the whole curve
  // Whether a window can have fewer people behind it than rows, as with a panel or a dummy.
  bool sharesPeople = false;
};

// Reads the options' columns from the given data sets. Throws an Error if they cannot give a curve.
CurveSamples readCurveSamples(const CurveOptions& options, const Inputs& inputs,
                              const NamedTable& first, const NamedTable& second,
                              Progress& progress);

}  // namespace kinscope
