#include "core/analyses/pedigree/link_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/text.h"
#include "core/data/people.h"
#include "core/stats/summary.h"

namespace kinscope::pedigree {
namespace {

using surnames::Match;

struct MatchWording {
  Match match;
  const char* key;
  const char* label;
  Color color;
};
constexpr std::array<MatchWording, 5> kMatchWordings = {
    {{Match::Found, "matched", "Parents found", Color::Blue},
     {Match::SeveralCouples, "several-couples", "Several couples", Color::Amber},
     {Match::NoCouple, "no-couple", "No couple", Color::Grey},
     {Match::TooYoung, "too-young", "Couple too young", Color::Purple},
     {Match::NoSurname, "no-surname", "A surname is missing", Color::Green}}};

double percentOf(std::size_t part, std::size_t whole) {
  return whole == 0 ? kMissing : 100 * static_cast<double>(part) / static_cast<double>(whole);
}

// Of the wrong links, which their share and that of the right ones give away.
Basis wrongLinks(const surnames::LinkAccuracy::Tally& tally) {
  return partsOfTotal({Basis::of(static_cast<double>(tally.wrong)),
                       Basis::of(static_cast<double>(tally.checked - tally.wrong))})
      .front();
}

}  // namespace

std::size_t LinkStudy::count(Match match, Sex sex) const {
  std::size_t found = 0;
  for (std::size_t row = 0; row < links.match.size(); ++row) {
    found += links.match[row] == match && admits(sex, census.sex[row]);
  }
  return found;
}

std::size_t LinkStudy::younger(Sex sex) const {
  std::size_t all = 0;
  for (const MatchWording& wording : kMatchWordings) all += count(wording.match, sex);
  return all;
}

std::vector<Basis> LinkStudy::byResult(Sex sex) const {
  std::vector<Basis> parts;
  parts.reserve(kMatchWordings.size());
  for (const MatchWording& wording : kMatchWordings) {
    parts.push_back(Basis::of(static_cast<double>(count(wording.match, sex))));
  }
  return partsOfTotal(std::move(parts));
}

ReportTable matchTable(const LinkStudy& study) {
  ReportTable table{.name = "matches",
                    .title = "The search for the younger generation’s parents",
                    .columns = {{"result", "Result"},
                                {"people", "People", Format::count()},
                                {"percent", "All (%)", Format::fixed(1)},
                                {"percent_men", "Men (%)", Format::fixed(1)},
                                {"percent_women", "Women (%)", Format::fixed(1)}}};
  const std::array<std::size_t, 3> all = {study.younger(kMale), study.younger(kFemale),
                                          study.younger()};
  const std::vector<Basis> results = study.byResult();
  std::vector<Basis> bySex = study.byResult(kMale);
  std::ranges::copy(study.byResult(kFemale), std::back_inserter(bySex));
  bySex = partsOfGrid(std::move(bySex), results.size());
  for (const MatchWording& wording : kMatchWordings) {
    const std::size_t row = table.rows.size();
    const auto percent = [&](Sex sex) {
      const Cell cell = percentOf(study.count(wording.match, sex), all[sex]);
      return sex == kEitherSex ? cell : cell.restingOn(bySex[sex * results.size() + row]);
    };
    table.add({Cell::keyed(wording.key, wording.label), study.count(wording.match),
               percent(kEitherSex), percent(kMale), percent(kFemale)},
              results[row]);
  }
  return table;
}

Figure matchFigure(const LinkStudy& study) {
  std::map<double, std::array<double, kMatchWordings.size()>> byYear;
  for (std::size_t row = 0; row < study.links.match.size(); ++row) {
    const Match match = study.links.match[row];
    if (match >= Match::Older) continue;
    ++byYear[std::floor(study.census.birthYear[row])][static_cast<std::size_t>(match)];
  }
  Panel panel{.x = {.title = "Year of birth", .wholeNumbers = true},
              .y = {.title = "Share of the cohort (%)", .min = 0, .max = 100}};
  std::vector<double> base(byYear.size());
  for (const MatchWording& wording : kMatchWordings) {
    if (study.count(wording.match) == 0) continue;
    Bars bars{.label = wording.label, .base = base, .color = wording.color};
    for (const auto& [year, counts] : byYear) {
      double all = 0, fewest = kInfinity;
      for (const double count : counts) {
        all += count;
        if (count > 0) fewest = std::min(fewest, count);
      }
      // The others of a stack would show the gap that one bar leaves.
      bars.bases.push_back(Basis::of(fewest));
      bars.length.push_back(100 * counts[static_cast<std::size_t>(wording.match)] / all);
      base[bars.position.size()] += bars.length.back();
      bars.position.push_back(year);
    }
    panel.layers.emplace_back(std::move(bars));
  }
  return {
      .name = "matches",
      .title = "Match rates by year of birth",
      .caption = "Parents are found where exactly one older couple has the child’s two surnames.",
      .panels = {std::move(panel)},
      .aspect = 0.5};
}

ReportTable selectionTable(const LinkStudy& study, const std::vector<Column>& variables) {
  const Format two = Format::fixed(2);
  ReportTable table{.name = "selection",
                    .title = "The matched against the unmatched",
                    .columns = {{"variable", "Variable"},
                                {"sex", "Sex"},
                                {"group", "Group"},
                                {"n", "People", Format::count()},
                                {"mean", "Mean", two},
                                {"sd", "Std. deviation", two}},
                    .notes = {"Of the younger generation. Large gaps mean that the linked families "
                              "are not typical of the census."}};
  for (const Column& variable : variables) {
    const Numbers& numbers = variable.numbers();
    for (const Sex sex : kinship::kSexes) {
      std::array<std::vector<double>, 2> groups;
      for (std::size_t row = 0; row < numbers.size(); ++row) {
        const Match match = study.links.match[row];
        if (match >= Match::Older || study.census.sex[row] != sex) continue;
        groups[match == Match::Found ? 0 : 1].push_back(numbers[row]);
      }
      const auto basis = [](const std::vector<double>& group) {
        return basisOfMean({.rows = group.size()}, group);
      };
      const std::vector<Basis> parts = partsOfTotal({basis(groups[0]), basis(groups[1])});
      for (const bool matched : {true, false}) {
        const Summary summary = summarize(groups[matched ? 0 : 1]);
        table.add(
            {Cell::keyed(variable.name(), variable.title()),
             sex == kMale ? Cell::keyed("men", "Men") : Cell::keyed("women", "Women"),
             matched ? Cell::keyed("matched", "Matched") : Cell::keyed("unmatched", "Unmatched"),
             summary.count, summary.mean, summary.sd},
            parts[matched ? 0 : 1]);
      }
    }
  }
  return table;
}

void addAccuracy(Report& report, const LinkStudy& study, const surnames::LinkAccuracy& accuracy) {
  report.values.push_back(
      {"error_rate", "", accuracy.parents.errorRate(), {}, wrongLinks(accuracy.parents)});
  report.values.push_back({"sibling_error_rate",
                           "",
                           accuracy.olderSiblings.errorRate(),
                           {},
                           wrongLinks(accuracy.olderSiblings)});
  report.values.push_back({"error_percent", "Wrong parents (%)", 100 * accuracy.parents.errorRate(),
                           Format::fixed(1), wrongLinks(accuracy.parents)});
  ReportTable table{.name = "accuracy",
                    .title = "The links against the true parents",
                    .columns = {{"link", "Link"},
                                {"links", "Made", Format::count()},
                                {"checked", "Checked", Format::count()},
                                {"wrong", "Wrong", Format::count()},
                                {"percent_wrong", "Wrong (%)", Format::fixed(1)}}};
  const auto add = [&](Cell link, std::size_t made, const surnames::LinkAccuracy::Tally& tally) {
    table.add({std::move(link), made, tally.checked, Cell(tally.wrong).restingOn(wrongLinks(tally)),
               Cell(100 * tally.errorRate()).restingOn(wrongLinks(tally))},
              Basis::of(static_cast<double>(made)));
  };
  add(Cell::keyed("parents", "Child to parents"), study.count(Match::Found), accuracy.parents);
  add(Cell::keyed("siblings", "Older siblings"), study.links.olderSiblings.size(),
      accuracy.olderSiblings);
  table.notes.push_back(fmt::format(
      "A link is checked where both true parents are known. Those of {} of the younger generation "
      "are a couple in the census, and {} of these are linked to them.",
      counted(accuracy.findable, "person", "people"),
      withCommas(accuracy.parents.checked - accuracy.parents.wrong)));
  report.tables.insert(report.tables.begin() + 1, std::move(table));
}

}  // namespace kinscope::pedigree
