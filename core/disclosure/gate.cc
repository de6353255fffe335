#include "core/disclosure/gate.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.h"
#include "core/disclosure/censor.h"
#include "core/disclosure/prose.h"

namespace kinscope {
namespace {

template <typename Output>
std::string outputName(const Output& output) {
  if constexpr (requires { output.name; }) {
    return output.name;
  } else {
    return {};
  }
}

template <typename Output>
void censorEach(std::vector<Output>& outputs, Finding::Output kind, Judge& judge, Review& review) {
  std::vector<Output> left;
  for (Output& output : outputs) {
    Finding finding{kind, outputName(output)};
    censor(output, judge, finding);
    // Values are asked for by name and models by position, so each leaves an empty one behind.
    const bool keepsPlace = kind == Finding::Output::Value || kind == Finding::Output::Model;
    if (!finding.gone || keepsPlace) left.push_back(std::move(output));
    if constexpr (std::same_as<Output, ReportTable>) {
      if (!finding.gone && left.back().microdata) continue;
    }
    review.add(finding);
  }
  outputs = std::move(left);
}

void screenProse(Report& report, const ProseScreen& screen, Finding& finding) {
  const auto apply = [&](std::string& text) { text = screen.screened(text, finding); };
  std::ranges::for_each(report.warnings, apply);
  std::ranges::for_each(report.notes, apply);
  for (ReportTable& table : report.tables) std::ranges::for_each(table.notes, apply);
  for (Figure& figure : report.figures) apply(figure.caption);
  Finding repeated;
  for (Remedy& remedy : report.remedies) remedy.warning = screen.screened(remedy.warning, repeated);
}

// Says beneath each table and figure, and among the notes, what is missing and why.
void explain(Report& report, const Review& review, const DisclosureRules& rules) {
  std::vector<std::string> gone;
  for (const Finding& finding : review.findings) {
    std::vector<std::string> reasons;
    for (const auto& entry : finding.withheld) reasons.push_back(objectionText(entry.first, rules));
    if (reasons.empty()) continue;
    report.censored = true;
    const std::string why = "for " + listed(reasons, "or");
    const auto table = std::ranges::find(report.tables, finding.name, &ReportTable::name);
    const auto figure = std::ranges::find(report.figures, finding.name, &Figure::name);
    if (finding.output == Finding::Output::Table && table != report.tables.end()) {
      table->notes.push_back("Withheld (×, or left out) " + why + ".");
    } else if (finding.output == Finding::Output::Figure && figure != report.figures.end()) {
      figure->caption += (figure->caption.empty() ? "" : " ") + ("Marks are withheld " + why + ".");
    } else if (finding.gone && finding.output <= Finding::Output::Figure) {
      gone.push_back(fmt::format("{}, {}.", finding.title(), why));
    }
  }
  if (!gone.empty()) report.notes.push_back("Withheld: " + join(gone, " "));
}

Report withheldWhole(const Report& report, const std::string& why) {
  Report left{.warnings = {"Disclosure control withholds all results, for " + why + "."},
              .sliders = report.sliders,
              .simulated = report.simulated,
              .basis = report.basis,
              .censored = true};
  for (const Value& value : report.values)
    left.values.push_back({.name = value.name, .format = value.format});
  for (const ModelSummary& model : report.models) left.models.push_back(emptied(model));
  for (const ReportTable& table : report.tables) {
    if (table.microdata) left.tables.push_back(table);
  }
  return left;
}

}  // namespace

Report Gate::censored(const Report& report, Review& review, bool hidesCounts) const {
  Judge judge(rules_, report.basis, hidesCounts);
  Finding whole;
  whole.gone = report.basis.declared() && !judge.admits(report.basis, whole);
  review.add(whole);
  if (whole.gone)
    return withheldWhole(report, objectionText(whole.withheld.begin()->first, rules_));

  Report left = report;
  Review own;
  censorEach(left.values, Finding::Output::Value, judge, own);
  censorEach(left.tables, Finding::Output::Table, judge, own);
  censorEach(left.figures, Finding::Output::Figure, judge, own);
  censorEach(left.models, Finding::Output::Model, judge, own);
  censorEach(left.estimates, Finding::Output::Estimates, judge, own);
  std::erase_if(left.followUps, [&](const FollowUp& followUp) {
    return std::ranges::count(left.tables, followUp.table, &ReportTable::name) == 0;
  });
  if (report.basis.kind != Basis::Kind::Impersonal) {
    Vocabulary vocabulary(&vocabulary_);
    vocabulary.addReleased(left);
    Finding remarks{Finding::Output::Remarks};
    screenProse(left, {rules_, vocabulary, judge, report.basis.people}, remarks);
    own.add(remarks);
  }
  explain(left, own, rules_);
  for (const Finding& finding : own.findings) review.add(finding);
  return left;
}

std::string Gate::screened(const std::string& text, Review& review) const {
  const Judge judge(rules_, {});
  Finding remarks{Finding::Output::Remarks};
  std::string left = ProseScreen(rules_, vocabulary_, judge).screened(text, remarks);
  review.add(remarks);
  return left;
}

std::string Gate::screened(const std::string& text) const {
  Review unused;
  return screened(text, unused);
}

}  // namespace kinscope
