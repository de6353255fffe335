#include "core/kinship/sensitivity.h"

#include <algorithm>

#include "core/base/parallel.h"

namespace kinscope::kinship {
namespace {

std::vector<double> profileGrid(const FitProblem& problem, const Parameter& parameter,
                                double estimate) {
  constexpr int kIntervals = 20;
  const double unit = problem.specification.unitOf(parameter);
  const auto end = [&](const std::map<std::string, double>& given, double usual) {
    const auto found = given.find(parameter.name());
    return found == given.end() ? usual * unit : found->second;
  };
  const double low = end(problem.restrictions.lower, parameter.usual().low);
  const double high = end(problem.restrictions.upper, parameter.usual().high);
  std::vector<double> grid = {estimate};
  for (int i = 0; i <= kIntervals && low < high; ++i) {
    const double value = std::lerp(low, high, static_cast<double>(i) / kIntervals);
    if (std::abs(value - estimate) > 1e-6 * unit) grid.push_back(value);
  }
  std::sort(grid.begin(), grid.end());
  return grid;
}

// Holds the parameter at `value`, and that of the other sex too if the two are tied.
FitProblem heldAt(FitProblem problem, const Parameter& parameter, double value) {
  Restrictions& restrictions = problem.restrictions;
  const bool tied =
      std::count(restrictions.tied.begin(), restrictions.tied.end(), parameter.stem()) > 0;
  for (const Parameter& other : problem.specification.parameters()) {
    if (other.quantity != parameter.quantity || (!tied && other.sex != parameter.sex)) continue;
    restrictions.fixed[other.name()] = value;
    restrictions.lower.erase(other.name());
    restrictions.upper.erase(other.name());
  }
  return problem;
}

}  // namespace

Profile profileOf(const FitProblem& problem, const ModelFit& fit, std::size_t parameter,
                  Progress& progress) {
  const Parameter& held = problem.specification.parameters()[parameter];
  const double estimate = fit.calibration.values[parameter];
  Profile profile{profileGrid(problem, held, estimate)};
  const std::size_t size = profile.values.size();
  const std::size_t centre =
      std::find(profile.values.begin(), profile.values.end(), estimate) - profile.values.begin();
  profile.rmse.assign(size, kMissing);
  profile.rmse[centre] = fit.rmse;
  progress.begin("Profiling " + held.name(), size - 1);
  // One sweep to each side of the estimate, until two values in a row are infeasible.
  parallelFor(2, [&](std::size_t upwards) {
    Calibration start = fit.calibration;
    int failures = 0;
    for (std::size_t step = 1; step < (upwards == 1 ? size - centre : centre + 1); ++step) {
      const std::size_t i = upwards == 1 ? centre + step : centre - step;
      const std::optional<ModelFit> found = refit(heldAt(problem, held, profile.values[i]), start);
      progress.advance();
      failures = found ? 0 : failures + 1;
      if (failures == 2) break;
      if (!found) continue;
      profile.rmse[i] = found->rmse;
      start = found->calibration;
    }
  });
  return profile;
}

std::vector<Replicate> replicate(const FitProblem& problem, const ModelFit& fit,
                                 const MomentSampler& sample, std::size_t count,
                                 Progress& progress) {
  constexpr std::uint64_t kFirstStream = 1U << 20;  // clear of the starts'
  std::vector<Replicate> replicates(count);
  progress.begin("Refitting to other moments", count);
  parallelFor(count, [&](std::size_t draw) {
    Random random(problem.seed, kFirstStream + draw);
    Replicate& result = replicates[draw];
    result.observed = sample(random);
    FitProblem other = problem;
    for (std::size_t m = 0; m < other.moments.size(); ++m) {
      other.moments[m].observed = result.observed[m];
    }
    result.fit = refit(other, fit.calibration).value_or(ModelFit{});
    progress.advance();
  });
  std::erase_if(replicates, [](const Replicate& each) { return isMissing(each.fit.rmse); });
  return replicates;
}

MomentSampler perturbedMoments(const FitProblem& problem, double share) {
  return [moments = problem.moments, share](Random& random) {
    std::vector<double> observed;
    observed.reserve(moments.size());
    for (const Moment& moment : moments) {
      observed.push_back(moment.observed * random.uniform(1 - share, 1 + share));
    }
    return observed;
  };
}

MomentSampler redrawnMoments(const FitProblem& problem) {
  return [moments = problem.moments](Random& random) {
    std::vector<double> observed(moments.size());
    std::transform(moments.begin(), moments.end(), observed.begin(), [&](const Moment& moment) {
      return moment.observed + moment.se * random.normal();
    });
    return observed;
  };
}

}  // namespace kinscope::kinship
