#include "core/disclosure/vocabulary.h"

#include <cmath>

#include "core/base/text.h"
#include "core/stats/estimates.h"

namespace kinscope {

void Vocabulary::addName(const std::string& name) {
  if (name.empty()) return;
  if (!names_.insert(inQuotes(name)).second) return;
  const bool isNumber = name.find_first_not_of("0123456789.,- ") == std::string::npos;
  if (!isNumber && (name.find_first_of("0123456789") != std::string::npos ||
                    name.find("“") != std::string::npos)) {
    phrases_.push_back({name});
  }
}

void Vocabulary::addSettings(const TreeValue& settings,
                             bool withNumbers) {  // NOLINT(misc-no-recursion)
  if (const double* number = settings.number(); number != nullptr && withNumbers)
    settings_.insert(std::abs(*number));
  if (const std::string* text = settings.text()) addName(*text);
  if (const TreeValue::List* list = settings.list()) {
    for (const TreeValue& item : *list) addSettings(item, withNumbers);
  }
  if (const Fields* fields = settings.fields()) {
    for (const Fields::Entry& entry : fields->entries()) {
      addName(entry.name);
      addSettings(entry.value, withNumbers);
    }
  }
}

void Vocabulary::addReleased(const Report& report) {
  // Among many more numbers than these, nearly any value would find its like by chance.
  constexpr std::size_t kMostRows = 40;
  const auto addNumber = [&](double number) {
    if (std::isfinite(number)) released_.insert(std::abs(number));
  };
  for (const Value& value : report.values) addNumber(value.number);
  for (const ReportTable& table : report.tables) {
    addName(table.title);
    if (table.microdata) continue;
    for (const ReportColumn& column : table.columns) names_.insert(inQuotes(column.title));
    for (const std::vector<Cell>& row : table.rows) {
      for (const Cell& cell : row) {
        if (cell.isText()) names_.insert({inQuotes(cell.key()), inQuotes(cell.label())});
        if (table.rows.size() <= kMostRows) addNumber(cell.number());
      }
    }
  }
  for (const auto& estimates : report.estimates) {
    for (const Quantity& quantity : estimates->quantities) {
      names_.insert({inQuotes(quantity.name.key), inQuotes(quantity.name.title)});
    }
  }
  phrases_.insert(phrases_.end(), report.mentions.begin(), report.mentions.end());
}

bool Vocabulary::hasQuote(std::string_view quote) const {
  return names_.contains(quote) || (outer_ != nullptr && outer_->names_.contains(quote));
}

bool Vocabulary::isSecret(std::string_view text) const {
  return std::ranges::any_of(secrets_,
                             [&](const auto& labels) { return labels->contains(text); }) &&
         !hasQuote(inQuotes(text));
}

bool Vocabulary::hasSetting(double number) const {
  return settings_.contains(number) || (outer_ != nullptr && outer_->settings_.contains(number));
}

bool Vocabulary::hasReleased(double magnitude, double tolerance) const {
  const auto next = released_.lower_bound(magnitude - tolerance);
  return next != released_.end() && *next <= magnitude + tolerance;
}

}  // namespace kinscope
