#include "core/report/report.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

template <typename Item>
const Item& itemNamed(const std::vector<Item>& items, std::string_view name, const char* noun) {
  std::vector<std::string> names;
  for (const Item& item : items) {
    if (item.name == name) return item;
    names.push_back(item.name);
  }
  throw Error("The analysis has no {} {}.{}", noun, inQuotes(name), didYouMean(name, names));
}

}  // namespace

const Value* ModelSummary::find(std::string_view name) const {
  for (const std::vector<Value>* list : {&statistics, &details}) {
    for (const Value& value : *list) {
      if (value.name == name) return &value;
    }
  }
  return nullptr;
}

void Report::warn(std::string text, std::string label, Fields options) {
  if (!options.empty()) remedies.push_back({text, std::move(label), std::move(options)});
  warnings.push_back(std::move(text));
}

std::string Report::mention(std::string phrase) {
  mentions.push_back({phrase});
  return phrase;
}

std::string Report::mentionCounts(std::string phrase) {
  mentions.push_back({phrase, true});
  return phrase;
}

double Report::value(std::string_view name) const {
  return itemNamed(values, name, "value").number;
}

const ReportTable& Report::table(std::string_view name) const {
  return itemNamed(tables, name, "table");
}

const Figure& Report::figure(std::string_view name) const {
  return itemNamed(figures, name, "figure");
}

}  // namespace kinscope
