#include "core/kinship/planning.h"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.h"
#include "core/kinship/intervals.h"
#include "core/kinship/optimal_weights.h"
#include "core/kinship/path_sets.h"
#include "core/kinship/plain_names.h"
#include "core/kinship/slopes.h"
#include "core/stats/summary.h"

namespace kinscope::kinship {
namespace {

// Each with every sex given, and none that the table has a correlation for.
std::vector<Path> candidatesFor(const FitProblem& problem) {
  const Model model = problem.specification.model;
  static const std::vector<Path> kAll = [] {
    std::vector<Path> all = pathsOf(PathSet::DistantInLaws);
    for (const Path& path : unusualKinships()) {
      if (path.count(Tie::Half) > 0 && path.steps.size() == 1) continue;  // each side is there
      std::ranges::copy(bySex(path), std::back_inserter(all));
    }
    for (std::size_t up = 2; up <= 4; ++up) {
      all.push_back(bloodPath(up + 1, false, 0).withSex(kMale));
      for (const std::size_t down : {std::size_t{0}, up - 1, up}) {
        all.push_back(bloodPath(up, true, down).withSex(kMale));
      }
    }
    return all;
  }();
  std::vector<Path> known, candidates;
  for (const Moment& moment : problem.moments) {
    if (moment.parts.size() != 1 || isMissing(moment.observed)) continue;
    const Path& path = problem.paths[moment.parts.front().path];
    known.push_back(model == Model::MaleLine && covers(model, path) ? path.withSex(kMale) : path);
  }
  std::ranges::copy_if(kAll, std::back_inserter(candidates), [&](const Path& path) {
    return covers(model, path) &&
           std::ranges::none_of(known, [&](const Path& other) { return other.sameKinship(path); });
  });
  return candidates;
}

// The same values, and the middle of their usual range for the parameters that are new.
Calibration widened(const Calibration& calibration, const Specification& wider) {
  Calibration result{wider};
  for (const Parameter& parameter : wider.parameters()) {
    const std::optional<std::size_t> own = calibration.specification.find(parameter.name());
    result.values.push_back(own ? calibration.values[*own]
                                : std::midpoint(parameter.starts().low, parameter.starts().high));
  }
  return result;
}

double typicalPairs(const FitProblem& problem, const MomentErrors& errors) {
  constexpr double kUsualPairs = 10'000;
  if (!errors.known()) return kUsualPairs;
  const std::vector<double> variances = errors.variances();
  std::vector<double> pairs;
  for (std::size_t m = 0; m < variances.size(); ++m) {
    if (!problem.moments[m].fitted() || variances[m] <= 0) continue;
    pairs.push_back(1 + std::pow(1 - std::pow(problem.moments[m].observed, 2), 2) / variances[m]);
  }
  if (pairs.empty()) return kUsualPairs;
  const double median = std::clamp(quantileOfSorted(sortedValues(pairs), 0.5), 10.0, 1e9);
  const double digit = std::pow(10, std::floor(std::log10(median)) - 1);
  return digit * std::round(median / digit);
}

// The table with a standard error for each moment, and weights to match.
FitProblem asIndependent(FitProblem problem, const MomentErrors& errors, double pairs) {
  const std::vector<double> variances = errors.known() ? errors.variances() : std::vector<double>();
  for (std::size_t m = 0; m < problem.moments.size(); ++m) {
    Moment& moment = problem.moments[m];
    moment.se =
        errors.known() ? std::sqrt(variances[m]) : errorOfCorrelation(moment.observed, pairs);
  }
  return weightedByVariance(problem, independentErrors(problem));
}

// The covariance of the variables by the delta method, and what each candidate would do to it.
class Screen {
 public:
  Screen(FitProblem problem, const Calibration& estimate, const std::vector<Path>& candidates,
         const std::string& parameter, double pairs) {
    const std::size_t first = problem.moments.size();
    for (const Path& path : candidates) problem.addCorrelation(path, kMissing);
    const Objective objective(problem);
    const std::vector<double> x =
        objective.space().variablesOf(widened(estimate, problem.specification));
    std::vector<Dual> rows = objective.predictions(x);
    for (std::size_t m = 0; m < rows.size(); ++m) {
      const Moment& moment = problem.moments[m];
      if (m >= first) correlations_.push_back(rows[m].value);
      const double se = m >= first ? errorOfCorrelation(rows[m].value, pairs) : moment.se;
      rows[m] = (m >= first || moment.fitted() ? 1 / std::max(se, 1e-6) : 0) * rows[m];
    }
    const Matrix free = directionsKeeping(slopesOf(objective.equalities(x), x.size()));
    const Matrix slopes = slopesOf(rows, x.size()) * free;
    candidates_ = slopes.bottomRows(std::ssize(candidates)).transpose();
    const std::size_t index = problem.specification.find(parameter).value_or(0);
    target_ = free.row(static_cast<Index>(objective.space().variableOf(index).value_or(0)));

    // A range of 1, evenly spread, has the variance 1 / 12.
    Matrix known(first + free.cols(), free.cols());
    known << slopes.topRows(static_cast<Index>(first)),
        std::sqrt(12.0) * Matrix::Identity(free.cols(), free.cols());
    covariance_ = inverseCrossProduct(known);
  }

  double correlation(std::size_t candidate) const { return correlations_[candidate]; }

  // The candidates by how much each would lower the parameter's variance, the most first. Of equals
  // the nearer relative comes first, and those that do nothing are left out.
  std::vector<std::size_t> ranking() const {
    const Matrix moves = covariance_ * candidates_;
    const double variance = target_.dot(covariance_ * target_);
    std::vector<double> gains;
    std::vector<std::size_t> order;
    for (Index c = 0; c < moves.cols(); ++c) {
      const double gain =
          std::pow(target_.dot(moves.col(c)), 2) / (1 + candidates_.col(c).dot(moves.col(c)));
      gains.push_back(std::round(1e9 * gain / variance));
      if (gains.back() > 0) order.push_back(c);
    }
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t c) { return gains[c]; });
    return order;
  }

 private:
  std::vector<double> correlations_;
  Matrix candidates_;  // a column of slopes over the standard error for each
  Vector target_;
  Matrix covariance_;
};

class Planner {
 public:
  Planner(const FitProblem& problem, const ModelFit& fit, const MomentErrors& errors,
          const PlanOptions& options)
      : name_(problem.specification.parameters()[options.parameter].name()),
        level_(options.level),
        pairs_(options.pairs.value_or(typicalPairs(problem, errors))),
        problem_(asIndependent(problem, errors, pairs_)),
        candidates_(candidatesFor(problem)) {
    const Objective objective(problem_);
    for (const LeastSquaresSolution& minimum : objective.minimaFrom(fit)) {
      if (minimum.feasible()) minima_.push_back(objective.space().calibrationAt(minimum.x));
    }
    if (minima_.empty()) minima_.push_back(fit.calibration);
  }

  Plan plan(Progress& progress) const {
    const Screen screen(problem_, minima_.front(), candidates_, name_, pairs_);
    Plan plan{.pairs = pairs_};
    const std::vector<std::size_t> leaders = leadersOf(screen);
    plan.additions.resize(leaders.size());
    progress.begin("Trying other relatives", leaders.size() + 1);
    parallelFor(leaders.size() + 1, [&](std::size_t i) {
      if (i == leaders.size()) {
        plan.now = precisionOf(problem_);
      } else {
        plan.additions[i] = {candidates_[leaders[i]], screen.correlation(leaders[i]),
                             precisionOf(with(problem_, screen, leaders[i]))};
      }
      progress.advance();
    });
    std::erase_if(plan.additions,
                  [](const Addition& each) { return isMissing(each.precision.width()); });
    std::ranges::stable_sort(plan.additions, {},
                             [](const Addition& each) { return each.precision.width(); });
    constexpr std::size_t kMostShown = 8;
    if (plan.additions.size() > kMostShown) plan.additions.resize(kMostShown);
    if (plan.additions.empty() && isMissing(plan.now.se)) plan.together = identifyingSet(screen);
    return plan;
  }

 private:
  FitProblem with(FitProblem problem, const Screen& screen, std::size_t candidate) const {
    const double correlation = screen.correlation(candidate);
    const double se = std::max(errorOfCorrelation(correlation, pairs_), 1e-6);
    problem.addCorrelation(candidates_[candidate], correlation, 1 / (se * se)).se = se;
    return problem;
  }

  Identification identificationOf(const FitProblem& problem) const {
    return identify(problem, widened(minima_.front(), problem.specification));
  }

  bool identifies(const FitProblem& problem) const {
    return identificationOf(problem)
        .parameters[problem.specification.find(name_).value_or(0)]
        .identified;
  }

  std::vector<std::size_t> leadersOf(const Screen& screen) const {
    // The slopes know nothing of bounds, so in a small model every family gets its trial.
    constexpr std::size_t kSmallModel = 10, kMostLeaders = 12;
    const bool small = Objective(problem_).space().size() <= kSmallModel;
    std::vector<std::size_t> leaders;
    std::vector<std::string> families;
    for (const std::size_t candidate : screen.ranking()) {
      std::string family = familyName(candidates_[candidate]);
      if (std::ranges::count(families, family) > 0) continue;
      families.push_back(std::move(family));
      if (identifies(with(problem_, screen, candidate))) leaders.push_back(candidate);
      if (!small && leaders.size() == kMostLeaders) break;
    }
    return leaders;
  }

  Precision precisionOf(const FitProblem& problem) const {
    ModelFit fit{widened(minima_.front(), problem.specification)};
    for (const Calibration& minimum : minima_)
      fit.ends.push_back(widened(minimum, problem.specification));
    const std::size_t index = problem.specification.find(name_).value_or(0);
    const Identification found = identify(problem, fit.calibration);
    const MomentErrors errors = independentErrors(problem);
    return {standardError(found.parameters[index], errors),
            profileInterval(problem, fit, found, errors, level_, index)};
  }

  // Takes the nearest kinships that each settle something, and then drops those that are not
  // needed.
  std::vector<Path> identifyingSet(const Screen& screen) const {
    const auto withAll = [&](const std::vector<std::size_t>& set) {
      FitProblem problem = problem_;
      for (const std::size_t candidate : set) problem = with(std::move(problem), screen, candidate);
      return problem;
    };
    const auto enough = [&](const std::vector<std::size_t>& set) {
      return identifies(withAll(set));
    };
    std::vector<std::size_t> nearest(candidates_.size()), chosen;
    std::iota(nearest.begin(), nearest.end(), 0);
    std::ranges::stable_sort(nearest, {}, [&](std::size_t c) {
      return std::pair(!candidates_[c].ordinary(), candidates_[c].steps.size());
    });
    std::size_t open = identificationOf(problem_).solution.flat.size();
    for (const std::size_t candidate : nearest) {
      chosen.push_back(candidate);
      const std::size_t left = identificationOf(withAll(chosen)).solution.flat.size();
      if (left >= open) {
        chosen.pop_back();
        continue;
      }
      open = left;
      if (enough(chosen)) break;
    }
    if (!enough(chosen)) return {};
    for (auto i = std::ssize(chosen); i-- > 0;) {
      std::vector<std::size_t> fewer = chosen;
      fewer.erase(fewer.begin() + i);
      if (enough(fewer)) chosen = std::move(fewer);
    }
    std::vector<Path> paths(chosen.size());
    std::ranges::transform(chosen, paths.begin(), [&](std::size_t c) { return candidates_[c]; });
    return paths;
  }

  std::string name_;
  double level_, pairs_;
  FitProblem problem_;
  std::vector<Path> candidates_;
  std::vector<Calibration> minima_;  // under the weights of `problem_`, the best first
};

}  // namespace

Plan planKinships(const FitProblem& problem, const ModelFit& fit, const MomentErrors& errors,
                  const PlanOptions& options, Progress& progress) {
  Plan plan = Planner(problem, fit, errors, options).plan(progress);
  plan.parameter = options.parameter;
  return plan;
}

}  // namespace kinscope::kinship
