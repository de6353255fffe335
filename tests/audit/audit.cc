#include "tests/audit/audit.h"

#include <algorithm>

#include "tests/support/run_analysis.h"

namespace kinscope::audit {
namespace {

std::vector<ScenarioList>& scenarioLists() {
  static std::vector<ScenarioList> lists;
  return lists;
}

}  // namespace

void Findings::interval(std::string what, const Report& report, Interval interval, double truth) {
  covers(std::move(what), report, interval.low <= truth && truth <= interval.high);
  findings_.back().shown = !isMissing(interval.low) && !isMissing(interval.high);
}

void Findings::covers(std::string what, const Report& report, bool covered) {
  findings_.push_back({std::move(what), Kind::Coverage, true, covered, !report.warnings.empty()});
}

void Findings::size(std::string what, const Report& report, double p) {
  findings_.push_back(
      {std::move(what), Kind::Size, !isMissing(p), p < 0.05, !report.warnings.empty()});
}

void Findings::power(std::string what, const Report& report, double p) {
  size(std::move(what), report, p);
  findings_.back().kind = Kind::Power;
}

Interval intervalOf(const ReportTable& table, const Fields& where) {
  return {testing::cellOf(table, where, "low"), testing::cellOf(table, where, "high")};
}

Table tableOf(const std::vector<std::pair<std::string, std::vector<double>>>& columns) {
  Table table;
  for (const auto& [name, values] : columns) table.set(Column::numeric(name, values));
  return table;
}

bool registerScenarios(ScenarioList list) {
  scenarioLists().push_back(list);
  return true;
}

std::vector<Scenario> allScenarios() {
  std::vector<Scenario> all;
  for (const ScenarioList list : scenarioLists()) {
    for (Scenario& scenario : list()) all.push_back(std::move(scenario));
  }
  std::stable_sort(all.begin(), all.end(),
                   [](const Scenario& a, const Scenario& b) { return a.kind < b.kind; });
  return all;
}

}  // namespace kinscope::audit
