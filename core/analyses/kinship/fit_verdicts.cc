#include <algorithm>

#include "core/analyses/kinship/fit_study.h"
#include "core/analyses/kinship/labels.h"
#include "core/base/text.h"

namespace kinscope::kinship {
namespace {

// The names of the parameters whose position passes the test.
template <typename Test>
std::vector<std::string> namesWhere(const FittedModel& fitted, Test test) {
  std::vector<std::string> names;
  const std::vector<Parameter>& parameters = fitted.parameters();
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (test(i)) names.push_back(nameInProse(parameters[i]));
  }
  return names;
}

std::string allListed(const std::vector<std::string>& names) {
  return listed(names, "and", names.size());
}

std::string bindingWords(const Constraint& constraint) {
  const std::string of = constraint.sex == kMale     ? " of men"
                         : constraint.sex == kFemale ? " of women"
                                                     : "";
  switch (constraint.requirement) {
    case Requirement::LatentNoise:
      return "the latent factor" + of + " has no individual noise";
    case Requirement::OutcomeNoise:
      return "the outcome" + of + " has no individual noise";
    case Requirement::SharedX:
      return "brothers’ and sisters’ x are perfectly correlated, or one is absent";
    case Requirement::SharedE:
      return "brothers’ and sisters’ e are perfectly correlated, or one is absent";
    case Requirement::Couple:
      return "the joint variance of a couple’s y and z is singular";
    case Requirement::Matching:
      return "the variance of (ω, ε) is singular";
  }
  return {};
}

// Empty if there is no such parameter.
std::string idleWords(const FittedModel& fitted) {
  const std::vector<std::vector<std::size_t>>& groups = fitted.identification.confounded;
  const std::vector<std::string> idle = namesWhere(fitted, [&](std::size_t i) {
    return std::count(groups.begin(), groups.end(), std::vector{i}) > 0;
  });
  return idle.empty() ? "" : "No fitted moment depends on " + listed(idle, "or", 24) + " here.";
}

std::string unidentifiedWarning(const FittedModel& fitted) {
  if (!fitted.lacksIdentification()) return {};
  const Identification& found = fitted.identification;
  std::string text = found.moments < found.freeParameters
                         ? fmt::format("There are fewer moments ({}) than free parameters ({}).",
                                       found.moments, found.freeParameters)
                         : fmt::format("The moments identify only {} of the {} free parameters.",
                                       counted(found.rank, "combination"), found.freeParameters);
  for (const std::vector<std::size_t>& group : found.confounded) {
    const std::vector<std::string> names = namesWhere(
        fitted, [&](std::size_t i) { return std::count(group.begin(), group.end(), i); });
    if (names.size() > 1) text += " " + allListed(names) + " cannot be told apart.";
  }
  if (const std::string idle = idleWords(fitted); !idle.empty()) text += " " + idle;
  return text +
         " Their estimates are left empty, as is all that depends on them. Add kinships, fix "
         "parameters or choose a smaller model.";
}

std::string secondSolutionWarning(const FittedModel& fitted) {
  const std::vector<Parameter>& parameters = fitted.parameters();
  std::vector<std::string> values;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const double other = fitted.identification.parameters[i].otherValue;
    if (isMissing(other)) continue;
    const double own = fitted.fit.calibration.values[i];
    values.push_back(fmt::format("{} ({} or {})", nameInProse(parameters[i]),
                                 formatNumber(std::min(own, other)),
                                 formatNumber(std::max(own, other))));
  }
  if (values.empty()) return {};
  return "The solution is not unique. Equally good fits differ in " + listed(values) +
         ", and in what follows from them. Add kinships or bounds to choose between them.";
}

// Only of persistence and sorting: the others' intervals and status say enough.
std::string weakWarning(const FitStudy& study) {
  const std::vector<std::string> weak = namesWhere(study.main, [&](std::size_t i) {
    return study.isWeak(i) && study.main.parameters()[i].isCentral();
  });
  if (weak.empty()) return {};
  return "The moments say little about " + allListed(weak) +
         ": very different values fit almost as well. The model’s correlations in the heading can "
         "be as uncertain. Add kinships, or fix a parameter.";
}

std::string perfectSortingWarning(const FitStudy& study) {
  if (!study.hasPerfectSorting()) return {};
  return "The fit needs spouses whose outcomes are perfectly correlated, as no real ones are. "
         "Either the model does not hold or a few noisy kinships lead it astray. Add the spouses’ "
         "correlation, fix ρ(y, y) at a known value, or try another model.";
}

// Only a pedigree shows how the errors of relatives move together. Simulated moments have their own
// independent pairs.
std::string overlapWarning(const FitStudy& study) {
  constexpr std::size_t kMostKinships = 8;
  const ErrorBasis basis = study.errors.basis;
  if (basis == ErrorBasis::None || basis == ErrorBasis::Jackknife || study.independentPairs)
    return {};
  if (basis == ErrorBasis::Pairs) {
    return "The intervals take every pair as independent, and are too narrow if people are in "
           "several pairs. Give each correlation’s standard error, or count the correlations from "
           "a pedigree in this project.";
  }
  if (study.table.fittedCount() <= kMostKinships) return {};
  return fmt::format(
      "The intervals take the {} correlations as independent, and are too narrow if they come from "
      "the same families. For sound ones, count the correlations from a pedigree in this project.",
      study.table.fittedCount());
}

// A fixed value may leave the default bounds, but that is more often a slip than a wish.
std::string unusualValuesWarning(const FitProblem& problem) {
  const Restrictions& given = problem.restrictions;
  std::vector<std::string> values;
  for (const Parameter& parameter : problem.specification.parameters()) {
    const std::string name = parameter.name();
    const auto fixed = given.fixed.find(name);
    if (fixed == given.fixed.end()) continue;
    if ((fixed->second < parameter.bounds().low && !given.lower.contains(name)) ||
        (fixed->second > parameter.bounds().high && !given.upper.contains(name))) {
      values.push_back(name + " = " + exactText(fixed->second));
    }
  }
  if (values.empty()) return {};
  return "Fixed outside the default bounds: " + listed(values) +
         ". The other parameters may be forced to extremes to keep the model feasible. If that is "
         "meant, widen the bounds.";
}

// Compares the errors with those that the moments' own standard errors would lead one to expect.
std::string misfitWarning(const FitStudy& study) {
  const ChiSquaredTest& test = study.main.goodness.test;
  const double ratio = std::sqrt(test.statistic / test.degrees);
  if (!(ratio >= 1.5 && test.p <= 0.001)) return {};
  return fmt::format(
      "The {} model misses the correlations by {:.1f} times what their standard errors would "
      "explain. Either the model does not hold or those errors are too small, so take the "
      "intervals as too narrow.",
      modelName(study.main.model()), ratio);
}

}  // namespace

std::vector<std::string> identificationWords(const FitStudy& study) {
  const Identification& found = study.main.identification;
  if (found.freeParameters == 0) return {"Every parameter is fixed, so the model only predicts."};
  std::vector<std::string> words;
  const Model model = study.main.model();
  if (study.automatic && model != Model::MaleLine && model != Model::Latent) {
    words.push_back("“Automatic” took the " + modelName(model) +
                    " model, since these kinships cannot identify the larger latent one.");
  }
  if (!found.confounded.empty() && !study.main.lacksIdentification()) {
    words.push_back(idleWords(study.main) + " What is not identified is left empty.");
  }
  if (found.confounded.empty()) {
    words.push_back(fmt::format(
        "Near the estimate, {} {} {}{}.", counted(found.moments, "moment"),
        found.moments == 1 ? "identifies" : "identify",
        found.freeParameters == 1 ? "the free parameter"
                                  : fmt::format("all {} free parameters", found.freeParameters),
        found.moments == found.freeParameters && isMissing(study.main.goodness.test.p)
            ? ", with none to spare for a test"
            : ""));
  }
  std::vector<std::string> binding;
  for (const Constraint& constraint : bindingConstraints(study.main.fit.calibration)) {
    binding.push_back(bindingWords(constraint));
  }
  // Where parameters trade off, the search may stop at any edge.
  if (!binding.empty() && !found.tradesOff()) {
    words.push_back("The fit is at the edge of what is feasible: " + join(binding, "; ") + ".");
  }
  return words;
}

std::vector<std::string> fitWarnings(const FitStudy& study) {
  std::vector<std::string> warnings = study.others.failures;
  if (!study.table.leftOut.empty()) warnings.insert(warnings.begin(), study.table.leftOut);
  const FitProblem& problem = study.problem();
  if (std::string warning = unidentifiedWarning(study.main); !warning.empty()) {
    warnings.push_back(std::move(warning));
  }
  if (study.errors.basis == ErrorBasis::None && study.main.identification.rank > 0) {
    warnings.emplace_back(
        "There are no standard errors: with no moment to spare, they need each correlation’s own "
        "standard error or number of pairs.");
  }
  for (const std::string& warning :
       {weakWarning(study), perfectSortingWarning(study), overlapWarning(study),
        unusualValuesWarning(problem), secondSolutionWarning(study.main), misfitWarning(study)}) {
    if (!warning.empty()) warnings.push_back(warning);
  }
  if (study.main.fit.startsAtBest == 1 && study.main.identification.freeParameters > 0 &&
      problem.starts > 1) {
    warnings.push_back(fmt::format(
        "Only one of the {} starts reached this fit, so a better one may exist. Try more starts.",
        problem.starts));
  }
  std::vector<std::string> repeats;
  const std::vector<MomentTable::Row>& rows = study.table.rows;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t before = 0; before < row && problem.moments[row].fitted(); ++before) {
      if (!problem.moments[before].fitted() || !rows[before].pool.sameKinships(rows[row].pool))
        continue;
      repeats.push_back(fmt::format("{} (as {})", rows[row].line, rows[before].line));
      break;
    }
  }
  if (!repeats.empty()) {
    warnings.push_back(
        fmt::format("A kinship is fitted more than once: see {} {}. Each row counts as a moment.",
                    repeats.size() == 1 ? "row" : "rows", listed(repeats)));
  }
  return warnings;
}

}  // namespace kinscope::kinship
