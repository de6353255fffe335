#include "core/project/disclosure_json.h"

#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/project/record_reader.h"

namespace kinscope {
namespace {

std::optional<int> wholeRule(RecordReader& record, const std::string& key, int most) {
  const TreeValue& value = record.value(key);
  if (value.isNull()) return std::nullopt;
  const double* number = value.number();
  if (number == nullptr || *number < 1 || *number > most || *number != std::floor(*number)) {
    record.reject(key, "a whole number from 1 to " + withCommas(most));
  }
  return static_cast<int>(*number);
}

template <typename Number>
TreeValue ruleJson(const std::optional<Number>& rule) {
  return rule ? TreeValue(*rule) : TreeValue();
}

}  // namespace

std::optional<DisclosureRules> readDisclosure(const TreeValue& json) {
  if (json.isNull()) return std::nullopt;
  RecordReader record(json, "“disclosure”");
  const std::optional<int> minCount = wholeRule(record, "min_count", DisclosureRules::kMostPeople);
  DisclosureRules rules{
      .minDegrees = wholeRule(record, "min_df", DisclosureRules::kMostPeople),
      .dominance = record.number("dominance"),
      .significantDigits = wholeRule(record, "significant_digits", DisclosureRules::kMostDigits),
      .roundCounts = wholeRule(record, "round_counts", DisclosureRules::kMostPeople),
      .personIds = record.texts("person")};
  record.finish();
  if (rules.dominance && !(*rules.dominance > 0 && *rules.dominance <= 1)) {
    record.reject("dominance", "a share above 0 and up to 1, such as 0.9");
  }
  if (!minCount) throw Error("In {}, “min_count” is missing.", record.place());
  rules.minCount = *minCount;
  return rules;
}

TreeValue writeDisclosure(const std::optional<DisclosureRules>& rules) {
  if (!rules) return {};
  return Fields{{"min_count", rules->minCount},
                {"min_df", ruleJson(rules->minDegrees)},
                {"dominance", ruleJson(rules->dominance)},
                {"significant_digits", ruleJson(rules->significantDigits)},
                {"round_counts", ruleJson(rules->roundCounts)},
                {"person", unlessEmpty(TreeValue::listOf(rules->personIds))}};
}

}  // namespace kinscope
