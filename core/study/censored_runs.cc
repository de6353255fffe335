#include "core/study/censored_runs.h"

#include <algorithm>
#include <map>

#include "core/base/error.h"
#include "core/data/people.h"
#include "core/data/sample.h"
#include "core/disclosure/judge.h"

namespace kinscope {
namespace {

Basis basisOfGroup(const Subgroup& group) {
  Basis basis;
  for (const NamedData& data : group.data) {
    if (!data.table->subgroup) continue;
    try {
      basis = weakest(basis, basisOf(Sample(*data.table, {.takesCounts = true}).sampling()));
    } catch (const Error&) {
      return Basis::of(0);  // no row of it can be used
    }
  }
  return basis;
}

// For each run, the people whom it uses, as a part of all who are in its variant.
std::vector<Basis> partsOfVariants(const Runs& runs, const std::vector<Basis>& inGroups) {
  std::vector<std::vector<Basis>> variants(runs.variants.levels.size());
  for (std::size_t r = 0; r < runs.all.size(); ++r) {
    const Run& run = runs.all[r];
    variants[run.variant].push_back(weakest(inGroups[r], run.report ? run.report->basis : Basis()));
  }
  std::vector<Basis> all;
  for (std::vector<Basis>& parts : variants) {
    for (Basis& part : partsOfTotal(std::move(parts))) all.push_back(std::move(part));
  }
  return all;
}

}  // namespace

Runs censoredRuns(const Runs& runs, const std::vector<const Subgroup*>& groups, const Gate& gate,
                  Review& review) {
  const bool split = runs.groups.used();
  std::vector<Basis> inGroups(groups.size(), Basis::impersonal());
  if (split)
    std::ranges::transform(groups, inGroups.begin(), [](auto* one) { return basisOfGroup(*one); });
  const std::vector<Basis> parts = partsOfVariants(runs, inGroups);

  Judge judge(gate.rules(), {});
  Finding finding{Finding::Output::Groups};
  Runs left{{runs.groups.title}, runs.variants, runs.variesTerms};
  std::map<std::size_t, std::size_t> levels;
  for (std::size_t r = 0; r < runs.all.size(); ++r) {
    const Run& run = runs.all[r];
    if (!judge.admits(inGroups[r], finding)) continue;
    const auto [level, added] = levels.try_emplace(run.group, levels.size());
    if (added) left.groups.levels.push_back(runs.groups.levels[run.group]);
    Run& own = left.all.emplace_back(Run{level->second, run.variant, run.label, run.title});
    if (run.report) {
      const bool hidesCounts = split && judge.objectionTo(parts[r]) == Objection::GivesAway;
      own.report = gate.censored(*run.report, review, hidesCounts);
    } else {
      own.problem = gate.screened(run.problem, review);
    }
  }
  finding.gone = left.all.empty();
  if (split) review.add(finding);
  return left;
}

void noteCensoredRuns(Report& report, const Review& review, const DisclosureRules& rules) {
  report.censored = review.withholdsAnything();
  const Finding* groups = review.find(Finding::Output::Groups);
  if (groups == nullptr || groups->withheld.empty()) return;
  const std::string sentence =
      "Groups of " + objectionText(Objection::FewPeople, rules) + " are withheld.";
  (report.tables.empty() ? report.warnings : report.notes).push_back(sentence);
  for (ReportTable& table : report.tables) {
    if (table.name == "runs") table.notes.push_back(sentence);
  }
}

}  // namespace kinscope
