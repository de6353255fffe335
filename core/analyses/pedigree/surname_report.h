#pragma once

#include <optional>

#include "core/kinship/intervals.h"
#include "core/report/report.h"
#include "core/surnames/surname_model.h"

// The parts of the report of surname-fit.
namespace kinscope::pedigree {

// A model that was fitted to other data.
struct OtherFit {
  std::string key;  // of its row, for programs
  std::string label;
  kinship::Solution model;
};

// The men of the surnames of one size.
inline Basis basisOf(const surnames::SizeVariance& each) {
  return Basis::of(each.size * static_cast<double>(each.surnames));
}

struct SurnameStudy {
  const surnames::SurnameVariances& variances;
  const surnames::DegreeProbabilities& probabilities;
  kinship::FitProblem problem;  // constrained to any known correlations
  kinship::ModelFit fit;
  kinship::Identification identification;
  std::vector<Interval> intervals;                 // of the parameters
  std::vector<double> bootstrapErrors;             // of the parameters, if they were asked for
  std::optional<kinship::Solution> unconstrained;  // without the known correlations, if any
  std::optional<kinship::Solution> withoutLatent;  // if Var(z) = 0 can meet the constraints
  std::vector<OtherFit> others;
  std::optional<kinship::Solution> truth;
  double level = 0.95;
  std::string outcome;  // its title

  const kinship::Solution& solution() const { return identification.solution; }
  // That for normal means, unless the surnames' own scatter gives one that is a fifth larger.
  double standardError(std::size_t parameter) const;
  // For each size. Missing if there is no model.
  std::vector<double> predicted(const std::optional<kinship::Solution>& model) const;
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
// Nothing if that correlation is open.
std::optional<kinship::Solution> directEffectAlone(const kinship::Solution& model);

}  // namespace kinscope::pedigree
