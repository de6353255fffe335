// audit [--quick] [KIND...]: prints the tables of docs/audit.md. The exit status is 1 if a result
// misleads in clearly more than 8% of draws, or if a scenario never runs.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "tests/audit/audit.h"

namespace kinscope::audit {
namespace {

constexpr double kMostWrong = 0.08;

// One row of the table.
struct Tally {
  std::string what;
  Findings::Kind kind = Findings::Kind::Coverage;
  int shown = 0;
  int hits = 0;
  int quiet = 0;       // shown with no warning
  int misleading = 0;  // wrong, and shown with no warning

  void add(const Findings::Finding& finding) {
    if (!finding.shown) return;
    const bool wrong = finding.hit != (kind == Findings::Kind::Coverage);
    ++shown;
    hits += finding.hit ? 1 : 0;
    quiet += finding.warned ? 0 : 1;
    misleading += wrong && !finding.warned ? 1 : 0;
  }

  std::string verdict(int draws) const {
    if (kind == Findings::Kind::Power) return "";
    const int wrong = kind == Findings::Kind::Coverage ? shown - hits : hits;
    if (shown > 0 && wrong <= kMostWrong * shown) return "Holds";
    return misleading <= 0.05 * draws ? "Warns" : "**Misses**";
  }

  // Beyond what chance explains in so many draws.
  bool fails(int draws) const {
    const double spread = std::sqrt(draws * kMostWrong * (1 - kMostWrong));
    return kind != Findings::Kind::Power && misleading > kMostWrong * draws + 3 * spread;
  }
};

// Of the scenario's name, so that adding another changes none of its draws.
std::uint64_t seedOf(const Scenario& scenario) {
  std::uint64_t seed = 0;
  for (const unsigned char letter : scenario.kind + scenario.design) seed = seed * 131 + letter;
  return seed;
}

std::vector<Tally> simulate(const Scenario& scenario, int draws) {
  std::vector<Findings> found(draws);
  std::vector<std::string> errors(draws);
  parallelFor(found.size(), [&](std::size_t draw) {
    Random random(seedOf(scenario), draw);
    try {
      scenario.run(random, found[draw]);
    } catch (const Error& error) {
      errors[draw] = error.what();
    }
  });
  const auto refused = [](const std::string& error) { return !error.empty(); };
  if (const auto first = std::ranges::find_if(errors, refused); first != errors.end()) {
    fmt::print(stderr, "{}, {}: {} draws were refused. {}\n", scenario.kind, scenario.design,
               std::ranges::count_if(errors, refused), *first);
  }
  std::vector<Tally> tallies;
  for (const Findings& findings : found) {
    for (const Findings::Finding& finding : findings.all()) {
      auto tally = std::ranges::find(tallies, finding.what, &Tally::what);
      if (tally == tallies.end()) tally = tallies.insert(tally, {finding.what, finding.kind});
      tally->add(finding);
    }
  }
  return tallies;
}

bool printRows(const Scenario& scenario, int draws) {
  constexpr const char* kVerbs[] = {"covers", "rejects", "finds"};
  const std::vector<Tally> tallies = simulate(scenario, draws);
  bool sound = !tallies.empty();
  for (const Tally& tally : tallies) {
    const bool first = &tally == tallies.data();
    const std::string rate = tally.shown == 0
                                 ? "is left empty"
                                 : fmt::format("{} {:.1f}%", kVerbs[static_cast<int>(tally.kind)],
                                               100.0 * tally.hits / tally.shown);
    fmt::print("| {} | {} | {} | {} | {:.0f}% | {} |\n", first ? scenario.design : "",
               first ? std::to_string(draws) : "", tally.what, rate,
               100.0 * (draws - tally.quiet) / draws, tally.verdict(draws));
    sound = sound && !tally.fails(draws);
  }
  std::fflush(stdout);
  if (!sound) fmt::print(stderr, "FAILED: {}, {}\n", scenario.kind, scenario.design);
  return sound;
}

int runAudit(std::vector<std::string> kinds) {
  const bool quick = std::erase(kinds, "--quick") > 0;
  std::string heading;
  bool sound = true;
  for (const Scenario& scenario : allScenarios()) {
    if (!kinds.empty() && std::ranges::count(kinds, scenario.kind) == 0) continue;
    if (heading != scenario.kind) {
      heading = scenario.kind;
      fmt::print("\n### `{}`\n\n| Design | Draws | Result | Rate | Flagged | Verdict |\n", heading);
      fmt::print("| --- | ---: | --- | --- | ---: | --- |\n");
    }
    const int draws = quick ? std::max(20, scenario.draws / 10) : scenario.draws;
    sound = printRows(scenario, draws) && sound;
  }
  if (heading.empty()) fmt::print(stderr, "No scenario is of that kind of analysis.\n");
  return sound && !heading.empty() ? 0 : 1;
}

}  // namespace
}  // namespace kinscope::audit

int main(int argc, char** argv) { return kinscope::audit::runAudit({argv + 1, argv + argc}); }
