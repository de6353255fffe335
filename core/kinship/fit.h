#pragma once

#include <cstdint>
#include <vector>

#include "core/base/progress.h"
#include "core/kinship/constraint_equations.h"
#include "core/kinship/parameter_space.h"
#include "core/kinship/prediction.h"
#include "core/kinship/weighting.h"
#include "core/stats/constrained_least_squares.h"

// Minimum distance: the feasible parameters with the least weighted squared error.
namespace kinscope::kinship {

// An observed number that is linear in the correlations of some kinships. In a table of
// correlations it is just one of them; the variance of surname means mixes several.
struct Moment {
  struct Part {
    std::size_t path = 0;
    double factor = 1;
  };
  std::vector<Part> parts;
  double constant = 0;

  double observed = kMissing;
  double weight = 1;     // with 0, or nothing observed, it is predicted but not fitted
  double se = kMissing;  // of `observed`
  bool exact = false;    // it must be met, and has no part in the error

  bool fitted() const { return weight > 0 && !exact && !isMissing(observed); }
};

struct FitProblem {
  Specification specification;
  Restrictions restrictions;
  std::vector<Path> paths;
  std::vector<Moment> moments;
  int starts = 24;
  std::uint64_t seed = 1;
  std::shared_ptr<const Whitening> whitening;  // if the weights allow for the moments' covariance

  // Each adds a moment that is one row's correlation, and the parameters that it needs.
  Moment& addCorrelation(const Path& path, double observed, double weight = 1);
  Moment& addCorrelation(const Pool& pool, double observed, double weight = 1);
  // Takes another model, with the parameters that the kinships need in it.
  void setModel(Model model);
  MomentWeighting weighting() const;
  // Whether the model predicts every kinship in that moment.
  bool covers(Model model, const Moment& moment) const;
};

struct ModelFit {
  Calibration calibration;
  std::vector<double> predicted;         // for every moment that the model covers
  double rmse = kMissing;                // the root of the weighted mean squared error
  int startsAtBest = 0;                  // how many of the starts ended as well
  std::vector<Calibration> equallyGood;  // the ends whose error is the same but for rounding
  std::vector<Calibration> ends;         // all that are feasible, the best first
};

// One more residual, strength * (variable - target). A fit under it lies on the variable's profile
// and, unlike one with the variable fixed, is feasible wherever the target is.
struct Pull {
  std::size_t variable = 0;
  double target = 0, strength = 0;
};

// A problem in the optimiser's terms. The problem must outlive it.
class Objective {
 public:
  // Throws an Error if the restrictions are wrong or the model does not cover a moment that counts.
  explicit Objective(const FitProblem& problem);

  const ParameterSpace& space() const { return space_; }
  // Every moment, with its slopes by the variables.
  std::vector<Dual> predictions(std::span<const double> variables) const;
  // A moment that is not fitted has the weight 0.
  const MomentWeighting& weighting() const { return weighting_; }
  // The user's constraints that are equations: each is 0 where it holds.
  std::vector<Dual> equalities(std::span<const double> variables) const;

  // The first feasible one of many draws, or else the nearest to feasible.
  std::vector<double> drawStart(std::uint64_t stream) const;
  // The weighted errors of the moments, and the margins of every constraint.
  Residuals residuals(std::span<const double> variables) const;
  LeastSquaresSolution descend(std::vector<double> start, std::optional<Pull> pull = {}) const;
  std::vector<double> madeFeasible(std::vector<double> start) const;
  // The minima that are reached from a few distinct ends of a fit with other weights, the best
  // first.
  std::vector<LeastSquaresSolution> minimaFrom(const ModelFit& fit) const;
  // Whether two ends of a search differ in no variable that has an effect at the first.
  bool sameMinimum(std::span<const double> a, std::span<const double> b) const;
  // A clause that says what is violated there.
  std::string violationAt(std::span<const double> variables) const;
  ModelFit fitAt(std::span<const double> variables) const;

 private:
  std::vector<Dual> predictions(const StepMatrices& steps) const;

  const FitProblem& problem_;
  ParameterSpace space_;
  PathEngine engine_;
  bool plain_;  // moment i is just the correlation of path i
  MomentWeighting weighting_;
  ConstraintEquations equations_;
};

// The best of the seeded starts. Throws an Error, which names the parameters at fault, if no
// feasible values are found.
ModelFit fitModel(const FitProblem& problem, Progress& progress);

// The fit that is reached from `start`, or failing that from a seeded start; nothing if neither
// ends at feasible values.
std::optional<ModelFit> refit(const FitProblem& problem, const Calibration& start);

}  // namespace kinscope::kinship
