#include "core/data/categories.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <unordered_map>

#include "core/base/text.h"

namespace kinscope {
namespace {

// Numbers the slots in order of first appearance. slotOf(row) refers to a code that starts missing.
template <typename SlotOf>
Groups numberByAppearance(const Column& column, SlotOf slotOf) {
  std::vector<Code> codes(column.size(), kMissingCode);
  Code count = 0;
  for (std::size_t row = 0; row < codes.size(); ++row) {
    if (column.missingAt(row)) continue;
    Code& slot = slotOf(row);
    if (slot == kMissingCode) slot = count++;
    codes[row] = slot;
  }
  return {std::move(codes), static_cast<std::size_t>(count)};
}

Groups numericGroups(const Column& column) {
  const Numbers& values = column.numbers();
  double lowest = kInfinity;
  double highest = -kInfinity;
  bool whole = true;
  for (const double value : values) {
    if (isMissing(value)) continue;
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
    whole = whole && value == std::floor(value);
  }
  const double span = highest - lowest;
  if (whole && span >= 0 && span < 4.0 * static_cast<double>(values.size()) + 1024) {
    std::vector<Code> slots(static_cast<std::size_t>(span) + 1, kMissingCode);
    return numberByAppearance(column, [&](std::size_t row) -> Code& {
      return slots[static_cast<std::size_t>(values[row] - lowest)];
    });
  }
  std::unordered_map<double, Code> slots;
  return numberByAppearance(column, [&](std::size_t row) -> Code& {
    return slots.try_emplace(values[row], kMissingCode).first->second;
  });
}

// Value labels need not be distinct, but category labels must be.
std::vector<std::string> labelsAt(const Column& column, const std::vector<Row>& rows) {
  const auto& valueLabels = column.labels().values;
  std::multiset<std::string_view> uses;
  for (const auto& entry : valueLabels) uses.insert(entry.second);
  std::vector<std::string> labels;
  for (const Row row : rows) {
    std::string text = column.textAt(row);
    const auto label =
        column.isText() ? valueLabels.end() : valueLabels.find(column.numbers()[row]);
    if (label != valueLabels.end()) {
      text = uses.count(label->second) == 1 ? label->second
                                            : fmt::format("{} ({})", label->second, text);
    }
    labels.push_back(std::move(text));
  }
  return labels;
}

}  // namespace

Groups groupsOf(const Column& column) {
  if (!column.isText()) return numericGroups(column);
  const Categories& text = column.texts();
  std::vector<Code> slots(text.count(), kMissingCode);
  return numberByAppearance(column,
                            [&](std::size_t row) -> Code& { return slots[text.codes[row]]; });
}

Categories categorize(const Column& column) {
  const Groups groups = groupsOf(column);
  std::vector<Row> examples(groups.count);
  for (std::size_t row = 0; row < groups.codes.size(); ++row) {
    if (groups.codes[row] != kMissingCode) examples[groups.codes[row]] = static_cast<Row>(row);
  }
  const Categories& text = column.texts();
  std::sort(examples.begin(), examples.end(), [&](Row a, Row b) {
    return column.isText() ? text.labels[text.codes[a]] < text.labels[text.codes[b]]
                           : column.numbers()[a] < column.numbers()[b];
  });
  std::vector<Code> rank(groups.count);
  for (std::size_t i = 0; i < examples.size(); ++i) {
    rank[groups.codes[examples[i]]] = static_cast<Code>(i);
  }
  std::vector<Code> codes(groups.codes.begin(), groups.codes.end());
  for (Code& code : codes) {
    if (code != kMissingCode) code = rank[code];
  }
  return {std::move(codes), labelsAt(column, examples)};
}

GroupedRows::GroupedRows(const Groups& groups) : starts_(groups.count + 1) {
  for (const Code code : groups.codes) {
    if (code != kMissingCode) ++starts_[code + 1];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  rows_.resize(starts_.back());
  std::vector<Row> next(starts_.begin(), starts_.end() - 1);
  for (std::size_t row = 0; row < groups.codes.size(); ++row) {
    if (groups.codes[row] != kMissingCode) rows_[next[groups.codes[row]]++] = static_cast<Row>(row);
  }
}

}  // namespace kinscope
