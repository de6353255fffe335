#include "core/analyses/model_warnings.h"

#include <fmt/core.h>

#include "core/base/text.h"

namespace kinscope {

void addCollinearWarning(Report& report, const std::vector<TermName>& dropped,
                         std::string_view with) {
  if (dropped.empty()) return;
  std::vector<std::string> names;
  names.reserve(dropped.size());
  for (const TermName& term : dropped) names.push_back(inQuotes(term.key));
  report.warnings.push_back(fmt::format("Dropped as collinear with {}: {}.", with, listed(names)));
}

void addFewClustersWarning(Report& report, const Sampling& sampling) {
  const double degrees = sampling.degreesOfFreedom(0);
  if (sampling.clusters && !sampling.strata && degrees + 1 < 30) {
    report.warnings.push_back(fmt::format(
        "There are only {:.0f} clusters, so the standard errors may be too small.", degrees + 1));
  } else if (sampling.isSurvey() && degrees < 12) {
    report.warnings.push_back(fmt::format(
        "The survey’s design leaves only {} of freedom, so the standard errors are unsteady.",
        counted(static_cast<std::size_t>(degrees), "degree")));
  }
}

void addThinWarning(Report& report, const std::vector<ThinCoefficient>& thin,
                    const Sampling& sampling) {
  if (thin.empty()) return;
  std::vector<std::string> names;
  names.reserve(thin.size());
  for (const ThinCoefficient& one : thin) {
    names.push_back(fmt::format("{} (about {:.0f})", inQuotes(one.term.key), one.units));
  }
  const bool one = thin.size() == 1;
  report.warnings.push_back(
      fmt::format("Few {} carry the variation in {}. {} too small, so {} cannot be trusted.",
                  unitsNoun(sampling), listed(names, "and", 5),
                  one ? "Its standard error tends to be" : "Their standard errors tend to be",
                  one ? "its interval and test" : "their intervals and tests"));
}

std::string unitsNoun(const Sampling& sampling) { return sampling.clusters ? "clusters" : "rows"; }

}  // namespace kinscope
