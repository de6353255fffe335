#include "core/analyses/pedigree/person_options.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/pedigree/correlation_origin.h"

namespace kinscope::pedigree {

Role labelRole(std::vector<std::string> guesses, Condition needed) {
  return {.accepts = Accepts::Anything, .guesses = std::move(guesses), .needed = std::move(needed)};
}

Role sexRole() { return labelRole({"sex", "gender", "female", "male"}); }

Role birthYearRole(Condition needed) {
  return {.guesses = {"birth_year", "birthyear", "birthyr", "byear", "yob", "birth_date", "cohort"},
          .needed = std::move(needed)};
}

Role outcomeRole() { return {.guesses = {"outcome", "schooling", "education", "educ"}}; }

SexValueOptions::SexValueOptions(OptionSet& owner)
    : male(owner, {"male", "Value for men", "Leave empty to work it out.", "Coding of sex"}),
      female(owner, {"female", "Value for women", "Leave empty to work it out.", "Coding of sex"}) {
}

std::string sexCodingNote(const Column& sex,
                          const std::array<std::vector<std::string>, 3>& values) {
  constexpr std::array<const char*, 3> kMeanings = {"male", "female", "unknown"};
  std::vector<std::string> clauses;
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::vector<std::string> quoted;
    for (const std::string& value : values[i]) quoted.push_back(inQuotes(value));
    if (quoted.empty()) continue;
    clauses.push_back(fmt::format("{} {}as {}", listed(quoted, "or"),
                                  clauses.empty() ? "is read " : "", kMeanings[i]));
  }
  return fmt::format("In {}, {}.", inQuotes(sex.name()), listed(clauses));
}

void requireYearsInOrder(double from, double to) {
  if (from <= to) return;
  throw Error("“Born from” is {} and “Born up to” is {}. The first cannot be the later.",
              exactText(from), exactText(to));
}

std::optional<kinship::Calibration> trueModelOf(const Table& table, const Column& outcome) {
  const auto* origin = table.origin<ModelOrigin>();
  if (origin == nullptr || outcome.name() != "outcome") return std::nullopt;
  return origin->calibration;
}

}  // namespace kinscope::pedigree
