#include <algorithm>

#include "core/analyses/kinship/fit_study.h"
#include "core/analyses/kinship/labels.h"
#include "core/base/text.h"
#include "core/kinship/plain_names.h"

namespace kinscope::kinship {
namespace {

ReportTable identifyingSetTable(const Plan& plan, const std::string& name) {
  ReportTable table{.columns = {{"path", "Kinship"}},
                    .notes = {"No one kinship that was tried identifies " + name +
                              ". These would together, and none of them can be left out."}};
  for (const Path& path : plan.together) table.add({Cell::keyed(path.text(), plainName(path))});
  return table;
}

ReportTable additionTable(const FitStudy& study, const Plan& plan, const std::string& name) {
  const Format format = parameterFormat(study.problem().specification);
  ReportTable table{.columns = {{"path", "Kinship to add"},
                                {"predicted", "Predicted", Format::fixed(3)},
                                {"se", "", format},
                                {"low", percentText(study.level) + " low", format},
                                {"high", percentText(study.level) + " high", format},
                                {"narrowing", "Narrower by (%)", Format::fixed(0)}}};
  for (const Addition& each : plan.additions) {
    const Precision& after = each.precision;
    const double narrowing = 100 * (1 - after.width() / plan.now.width());
    table.add({Cell::keyed(each.path.text(), plainName(each.path)), each.correlation, after.se,
               after.interval.low, after.interval.high,
               std::isfinite(narrowing) ? std::max(narrowing, 0.0) : kMissing});
  }
  hideIfEmpty(table, "narrowing");
  table.notes = {fmt::format(
      "The interval of {} if that one kinship were added, counted among {} of its own, and came "
      "out as predicted. {} Of kinships that differ only in the sexes, the best is shown.",
      name, counted(std::lround(plan.pairs), "pair"),
      isMissing(plan.now.width())
          ? "Each would identify it. The predictions are those of one of many equally good fits."
          : fmt::format("Without it, the interval is {} to {}.",
                        formatNumber(plan.now.interval.low, format),
                        formatNumber(plan.now.interval.high, format)))};
  if (study.errors.basis == ErrorBasis::None) {
    table.notes.emplace_back(
        "The table has no standard errors, so its rows are given as many pairs.");
  } else if (study.errors.basis == ErrorBasis::Jackknife) {
    table.notes.emplace_back("Here all correlations are taken as independent.");
  }
  return table;
}

}  // namespace

std::optional<std::size_t> leastKnownParameter(const FittedModel& main,
                                               const std::vector<Interval>& intervals) {
  const Identification& found = main.identification;
  const std::vector<Parameter>& parameters = main.parameters();
  // Any that is not identified comes before any that is weak, and γ first among them.
  const auto doubt = [&](std::size_t i) {
    const Interval& interval = intervals[i];
    const bool central = parameters[i].isCentral();
    if (!found.parameters[i].identified) {
      const double rank = parameters[i].quantity == Quantity::Gamma ? 3 : central ? 2 : 1;
      return main.lacksIdentification() ? 1e6 * rank : 0;
    }
    const double unit = main.specification().unitOf(parameters[i]);
    return central && isWide(interval, unit) ? (interval.high - interval.low) / unit : 0;
  };
  std::optional<std::size_t> least;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (doubt(i) > (least ? doubt(*least) + 1e-6 : 0)) least = i;
  }
  return least;
}

void addPlan(Report& report, const FitStudy& study, const Plan& plan) {
  const std::string name = nameInProse(study.main.parameters()[plan.parameter]);
  if (plan.additions.empty() && plan.together.empty()) {
    report.notes.push_back(fmt::format("None of the other kinships that were tried would {} {}.",
                                       isMissing(plan.now.se) ? "identify" : "narrow", name));
    return;
  }
  ReportTable table =
      plan.additions.empty() ? identifyingSetTable(plan, name) : additionTable(study, plan, name);
  table.name = plan.additions.empty() ? "identifying_kinships" : "helpful_kinships";
  table.title = "Which relatives would help with " + name + "?";
  table.pickOption = "kinship";
  table.pickColumn = "path";
  const auto parameters = std::ranges::find(report.tables, "parameters", &ReportTable::name);
  report.tables.insert(parameters + 1, std::move(table));
}

}  // namespace kinscope::kinship
