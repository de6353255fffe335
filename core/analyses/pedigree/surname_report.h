#pragma once

#include <optional>

#include "core/kinship/identification.h"
#include "core/report/report.h"
#include "core/surnames/surname_model.h"

// The parts of the report of surname-fit.
namespace kinscope::pedigree {

// A model that was fitted to other data.
struct OtherFit {
  std::string label;
  kinship::Calibration model;
};

struct SurnameStudy {
  const surnames::SurnameVariances& variances;
  const surnames::DegreeProbabilities& probabilities;
  kinship::FitProblem problem;  // with the constraints, if there are any
  kinship::ModelFit fit;
  kinship::Identification identification;
  std::optional<kinship::Calibration> unconstrained;  // if `fit` is not
  std::optional<kinship::Calibration> withoutLatent;  // if Var(z) = 0 can meet the constraints
  std::vector<OtherFit> others;
  std::optional<kinship::Calibration> truth;
  std::string outcome;  // its title

  double standardError(std::size_t parameter) const;
  // For each size. Missing if there is no model.
  std::vector<double> predicted(const std::optional<kinship::Calibration>& model) const;
};

ReportTable surnameParameterTable(const SurnameStudy& study);
ReportTable varianceTable(const SurnameStudy& study);
ReportTable impliedCorrelationTable(const SurnameStudy& study);
ReportTable probabilityTable(const SurnameStudy& study);
// How well each of the other fits predicts the variances.
ReportTable validationTable(const SurnameStudy& study);

Figure varianceFigure(const SurnameStudy& study);
Figure validationFigure(const SurnameStudy& study);
Figure probabilityFigure(const SurnameStudy& study);

// "Brothers", "Cousins", "Second cousins".
std::string degreeName(int degree);
// Only the direct effect, with the father-son correlation of `model`: Var(z) = Var(x) = 0.
kinship::Calibration directEffectAlone(const kinship::Calibration& model);

}  // namespace kinscope::pedigree
