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

void addFewClustersWarning(Report& report, std::size_t clusters) {
  if (clusters >= 30) return;
  report.warnings.push_back(fmt::format(
      "There are only {} clusters, so the standard errors may be too small.", clusters));
}

}  // namespace kinscope
