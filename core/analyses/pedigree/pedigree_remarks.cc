#include <fmt/core.h>

#include <algorithm>

#include "core/analyses/pedigree/correlation_report.h"
#include "core/analyses/pedigree/person_options.h"
#include "core/base/text.h"

namespace kinscope::pedigree {
namespace {

struct FlawWording {
  const std::vector<Row>& rows;
  const char* key;
  const char* problem;
  const char* remedy;
  bool serious;
};

std::vector<FlawWording> wordingsOf(const Flaws& flaws, const Column& outcome, bool childrenOnly) {
  const auto lost =
      std::ranges::count_if(flaws.unknownSex, [&](Row row) { return !outcome.missingAt(row); });
  const auto outcomes =
      std::ssize(outcome.numbers()) - std::ranges::count_if(outcome.numbers(), isMissing);
  const TwinFlaws& twins = flaws.twins;
  const char* dropped = "That parent is taken as unknown.";
  return {
      {flaws.wrongSexParent[kMale], "father-not-male",
       "The father is recorded as female, or is also a mother", dropped, true},
      {flaws.wrongSexParent[kFemale], "mother-not-female",
       "The mother is recorded as male, or is also a father", dropped, true},
      {flaws.codeAsParent, "code-as-parent",
       "A parent’s id has no row and stands for both fathers and mothers",
       "It is taken as a code for an unknown parent.", true},
      {flaws.parentWithoutRow, "parent-without-row", "A parent has no row",
       "That parent has no outcome, but still links relatives.", !childrenOnly},
      {flaws.ignoredSpouse, "spouse-ignored", "The spouse has no row or is not of the opposite sex",
       "That couple is left out.", true},
      {flaws.withoutId, "no-id", "The id is empty",
       "These people can be children and siblings, but not parents.", true},
      {twins.crowded, "crowded-twin-pair", "More than two people have one twin pair’s id",
       "They count neither as twins nor, if they have the same parents, as each other’s siblings.",
       true},
      {twins.otherParents, "twins-of-other-parents", "Two twins have different parents",
       "They are not taken as twins.", true},
      {twins.twoSexes, "identical-of-two-sexes", "Identical twins are of two sexes",
       "They are taken as fraternal.", true},
      {twins.unknownCode, "unknown-zygosity-code",
       "The zygosity is neither MZ nor DZ, identical nor fraternal", "It is taken as unknown.",
       true},
      {twins.twoZygosities, "two-zygosities",
       "One twin is recorded as identical and the other as fraternal",
       "Their zygosity is taken as unknown.", true},
      {twins.withoutPair, "zygosity-without-pair", "There is a zygosity but no twin pair’s id",
       "These people are not taken as twins.", true},
      {flaws.sexFromChildren, "sex-from-children", "The sex of a parent is unknown",
       "It is taken from being a father or a mother.", false},
      {flaws.unknownSex, "unknown-sex", "The sex is unknown",
       "These people count only where a path names no sex, as with “sibling” or “child”.",
       100 * lost > outcomes}};
}

// As a survey of children does: by the id of one parent, who never has a row.
bool namesOnlySibships(const Pedigree& pedigree, const GenealogyColumns& columns) {
  if (columns.parent[kMale] && columns.parent[kFemale]) return false;
  for (Person person = 0; person < pedigree.size(); ++person) {
    if (pedigree.rowOf(person) < columns.sex.size() && !pedigree.childrenOf(person).empty())
      return false;
  }
  return true;
}

void warnOfLargeSibship(Report& report, const Pedigree& pedigree, const GenealogyColumns& columns) {
  constexpr std::size_t kLargestLikely = 40;
  const Person first = pedigree.largestSibship();
  const std::size_t size = pedigree.sibshipSize(first);
  const std::optional<Column>& parent = columns.parent[columns.parent[kMale] ? kMale : kFemale];
  if (size <= kLargestLikely || !parent) return;
  const Row row = pedigree.rowOf(first);
  report.warnings.push_back(fmt::format(
      "One sibship has {} members, from row {} on, with {} = {}. It outweighs other families in "
      "every kinship that passes through it. If that id stands for an unknown parent, make it "
      "missing or 0.",
      withCommas(size), row + 1, inQuotes(parent->name()), parent->textAt(row)));
}

}  // namespace

void addFlaws(Report& report, const LoadedPedigree& loaded, const GenealogyColumns& columns,
              const Column& outcome) {
  report.notes.push_back(sexCodingNote(columns.sex, loaded.sexValues));
  ReportTable table{
      .name = "problems",
      .title = "Problems in the pedigree",
      .columns = {{"problem", "Problem"},
                  {"count", "Rows", Format::count()},
                  {.name = "rows", .title = "Where", .basis = Basis::single()}},
      .notes = {report.mention("Rows count from 1, in the data set after its filter.")},
      .folded = true};
  for (const FlawWording& flaw :
       wordingsOf(loaded.flaws, outcome, namesOnlySibships(*loaded.pedigree, columns))) {
    if (flaw.rows.empty()) continue;
    (flaw.serious ? report.warnings : report.notes)
        .push_back(fmt::format("{} in {}. {}", flaw.problem, rowsText(flaw.rows),
                               report.mention(flaw.remedy)));
    table.add({Cell::keyed(flaw.key, flaw.problem), flaw.rows.size(), rowsText(flaw.rows)},
              Basis::of(static_cast<double>(flaw.rows.size())));
  }
  if (!table.rows.empty()) report.tables.push_back(std::move(table));
  if (loaded.flaws.zeroIsPerson) {
    report.warnings.emplace_back(
        "A row has the id 0, so a relative’s id of 0 is read as that person. If it stands for an "
        "unknown relative, make it missing.");
  }
  report.warnings.insert(report.warnings.end(), loaded.flaws.padding.begin(),
                         loaded.flaws.padding.end());
  if (loaded.flaws.negativeIds > 0) {
    report.notes.push_back(fmt::format("A negative id is read as an unknown relative, in {}.",
                                       counted(loaded.flaws.negativeIds, "cell")));
  }
  warnOfLargeSibship(report, *loaded.pedigree, columns);
}

std::string outcomeNote(const Outcomes& outcomes, const Column& outcome) {
  std::vector<std::string> reasons;
  const auto add = [&](std::size_t count, const std::string& reason) {
    if (count > 0) reasons.push_back(withCommas(count) + " " + reason);
  };
  add(outcomes.outsideSubgroup, "outside the subgroup");
  add(outcomes.missing, "missing " + inQuotes(outcome.name()));
  add(outcomes.withoutBirthYear, "with no birth year");
  add(outcomes.outsideWindow, "born outside the window");
  add(outcomes.inConstantGroup, "in a group whose outcome does not vary");
  std::string used = fmt::format("The outcomes of {} of {} are used", withCommas(outcomes.used),
                                 counted(outcome.size(), "person", "people"));
  if (outcomes.onlyAsOlder > 0) {
    used += fmt::format(", those of {} outside the window only for a pair’s older generation",
                        counted(outcomes.onlyAsOlder, "person", "people"));
  }
  if (reasons.empty()) return used + ".";
  return fmt::format("{}. The others only link relatives: {}.", used, listed(reasons));
}

}  // namespace kinscope::pedigree
