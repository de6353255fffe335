#include "core/kinship/prediction.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/kinship/assortative.h"
#include "core/kinship/path_sets.h"
#include "core/kinship/steady_state.h"
#include "core/stats/constrained_least_squares.h"

namespace kinscope::kinship {
namespace {

std::string violationText(Model model, const Constraint& broken) {
  const auto named = [&](std::initializer_list<Quantity> quantities) {
    std::vector<std::string> names;
    for (const Parameter& parameter : parametersOf(model)) {
      if (std::count(quantities.begin(), quantities.end(), parameter.quantity) > 0 &&
          (admits(parameter.sex, broken.sex) || broken.sex == kEitherSex)) {
        names.push_back(parameter.name());
      }
    }
    return listed(names);
  };
  using enum Quantity;
  switch (broken.requirement) {
    case Requirement::LatentNoise:
      return fmt::format(
          "what is inherited or shared of the latent factor exceeds its variance (see {})",
          named({Gamma, VarZ, VarE}));
    case Requirement::OutcomeNoise:
      return fmt::format(
          "the parts of the outcome's variance exceed the whole, {} squared (see {})",
          broken.sex == kFemale ? "sd_female" : "sd_male", named({Beta, VarZ, VarX, VarG}));
    case Requirement::SharedX:
      return "cov_x is larger in size than var_x_m and var_x_f allow";
    case Requirement::SharedE:
      return "cov_e is larger in size than var_e_m and var_e_f allow";
    case Requirement::Couple:
      return fmt::format("no couple can have these variances and correlations (see {})",
                         named({VarZ, VarG, RhoZZ, RhoZY, RhoYZ, RhoYY}));
    case Requirement::Matching:
      return fmt::format("omega and epsilon would have no valid variance (see {})",
                         named({VarZ, R, Tau, CovOmegaEpsilon}));
  }
  return {};
}

}  // namespace

bool covers(Model model, const Path& path) {
  if (!hasAllKin(model) && !path.ordinary()) return false;
  if (model == Model::MaleLine) return !path.passes(kFemale) && path.count(Relation::Spouse) == 0;
  return model != Model::Assortative || assortativeCovers(path);
}

bool covers(Model model, const Pool& pool) {
  return std::ranges::all_of(pool.parts,
                             [&](const Pool::Part& part) { return covers(model, part.path); });
}

void requireCovered(Model model, const Path& path) {
  if (covers(model, path)) return;
  if (!path.ordinary()) {
    throw Error(
        "The {} model has no twins, half, step or adoptive kin, such as {}. Choose the model "
        "“genetic”, “latent”, “general” or “two-factor”, or leave the kinship out.",
        modelName(model), inQuotes(path.text()));
  }
  if (model == Model::MaleLine) {
    throw Error(
        "{} involves a woman, and the male-line model has only men who are related through men. "
        "Choose another model, such as “latent” or “general”, or leave the kinship out.",
        inQuotes(path.text()));
  }
  throw Error(
      "The assortative model covers spouses, parents, the paternal line and blood relatives "
      "through a sibling, but not {}. Choose the model “general”, or leave the kinship out.",
      inQuotes(path.text()));
}

PathEngine engineFor(Model model, const std::vector<Path>& paths) {
  std::vector<Path> walks;
  for (const Path& path : paths) {
    requireCovered(model, path);
    const Path walk = path.count(Relation::Child) == path.steps.size() ? path.reversed() : path;
    walks.push_back(model == Model::MaleLine ? walk.withSex(kMale) : walk);
  }
  return PathEngine(walks);
}

Implications implicationsOf(const Coefficients& coefficients, std::span<const Link> links) {
  return coefficients.model == Model::Assortative ? assortativeImplications(coefficients, links)
                                                  : steadyStateImplications(coefficients, links);
}

std::vector<double> predict(const Calibration& calibration, const std::vector<Path>& paths) {
  const PathEngine engine = engineFor(calibration.specification.model, paths);
  Specification needed = calibration.specification;
  for (const Path& path : paths) needed.provideFor(path);
  for (const Parameter& parameter : needed.parameters()) {
    if (parameter.isOfKin() && !calibration.specification.kin.has(parameter.quantity)) {
      throw Error("These kinships need a value of {}.", parameter.name());
    }
  }
  const Implications implied = implicationsOf(Coefficients(calibration), engine.links());
  std::vector<double> correlations;
  for (const Dual& each : engine.correlations(implied.steps)) {
    correlations.push_back(each.value);
  }
  return correlations;
}

std::vector<double> predictPooled(const Calibration& calibration, const std::vector<Pool>& pools) {
  std::vector<Path> paths;
  for (const Pool& pool : pools) {
    for (const Pool::Part& part : pool.parts) paths.push_back(part.path);
  }
  const std::vector<double> byPath = predict(calibration, paths);
  std::vector<double> byPool;
  auto next = byPath.begin();
  for (const Pool& pool : pools) {
    double& mean = byPool.emplace_back(0);
    for (const Pool::Part& part : pool.parts) mean += part.share * *next++;
  }
  return byPool;
}

std::vector<double> ancestorCorrelations(const Calibration& calibration, std::size_t generations) {
  std::vector<Path> paths;
  for (std::size_t back = 1; back <= generations; ++back) {
    paths.push_back(bloodPath(back, false, 0).withSex(kMale));
  }
  return predict(calibration, paths);
}

std::optional<std::string> whyInfeasible(const Calibration& calibration) {
  const Model model = calibration.specification.model;
  for (const Constraint& constraint : implicationsOf(Coefficients(calibration)).constraints) {
    if (!std::isfinite(constraint.margin.value)) {
      return "the variances would grow from one generation to the next (lower beta or gamma)";
    }
    if (constraint.margin.value < -LeastSquaresSolution::kTolerance) {
      return violationText(model, constraint);
    }
  }
  return std::nullopt;
}

std::vector<Constraint> bindingConstraints(const Calibration& calibration) {
  std::vector<Constraint> binding;
  for (const Constraint& each : implicationsOf(Coefficients(calibration)).constraints) {
    const bool repeated = !binding.empty() && binding.back().requirement == each.requirement &&
                          binding.back().sex == each.sex;
    if (each.margin.value < kBinding && !repeated) binding.push_back(each);
  }
  return binding;
}

}  // namespace kinscope::kinship
