#include "core/disclosure/review.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.h"
#include "core/report/cell.h"

namespace kinscope {
namespace {

auto findingOn(auto& findings, Finding::Output output, const std::string& name) {
  return std::ranges::find_if(
      findings, [&](const Finding& one) { return one.output == output && one.name == name; });
}

}  // namespace

std::string objectionText(Objection objection, const DisclosureRules& rules) {
  switch (objection) {
    case Objection::Undeclared:
      return "no declared count of people";
    case Objection::SingleValue:
      return "a minimum, maximum or single value";
    case Objection::FewPeople:
      return fmt::format("fewer than {} people", rules.minCount);
    case Objection::FewDegrees:
      return fmt::format("fewer than {} degrees of freedom", rules.minDegrees.value_or(0));
    case Objection::Dominance:
      return fmt::format("two values that make up over {} of a total",
                         percentText(rules.dominance.value_or(1)));
    case Objection::GivesAway:
      return "a total that would give a withheld cell away";
    case Objection::Cited:
      break;
  }
  return "a number or quote that may come from the data";
}

std::string Finding::title() const {
  constexpr const char* kNames[] = {"Whole analysis", "Groups", "Value",     "Table",
                                    "Figure",         "Models", "Estimates", "Notes and warnings"};
  const std::string kind = kNames[static_cast<int>(output)];
  return name.empty() ? kind : kind + " " + name;
}

std::string Finding::withheldText(const DisclosureRules& rules) const {
  constexpr const char* kParts[] = {"run",  "group", "number",   "cell",
                                    "mark", "term",  "estimate", "phrase"};
  std::vector<std::string> parts;
  for (const auto& [objection, count] : withheld) {
    const std::string what = gone ? "" : counted(count, kParts[static_cast<int>(output)]) + " ";
    parts.push_back(what + "for " + objectionText(objection, rules));
  }
  return (gone ? "all of it, " : "") + listed(parts);
}

void Review::add(const Finding& finding) {
  const auto known = findingOn(findings, finding.output, finding.name);
  if (known == findings.end()) return findings.push_back(finding);
  known->fewest = std::min(known->fewest, finding.fewest);
  known->fewestReleased = std::min(known->fewestReleased, finding.fewestReleased);
  known->fewestDegrees = std::min(known->fewestDegrees, finding.fewestDegrees);
  known->dominance = std::max(known->dominance, finding.dominance);
  known->gone = known->gone && finding.gone;
  for (const auto& [objection, count] : finding.withheld) known->withheld[objection] += count;
}

const Finding* Review::find(Finding::Output output, const std::string& name) const {
  const auto known = findingOn(findings, output, name);
  return known == findings.end() ? nullptr : &*known;
}

bool Review::withholdsAnything() const {
  return std::ranges::any_of(findings, [](const Finding& one) { return !one.withheld.empty(); });
}

}  // namespace kinscope
