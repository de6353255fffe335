#include "core/data/categories.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "core/base/large_array.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

// Numbers the slots in order of first appearance. slotOf(cell) refers to a code that starts
// missing.
template <typename Cell, typename SlotOf>
Groups numberByAppearance(const SharedArray<Cell>& cells, SlotOf slotOf) {
  std::vector<Code> codes = largeArray<Code>(cells.size());
  Code count = 0;
  for (std::size_t row = 0, end = cells.size(); row < end; ++row) {
    const Cell cell = cells[row];
    if (std::is_same_v<Cell, Code> ? cell == kMissingCode : isMissing(cell)) {
      codes[row] = kMissingCode;
      continue;
    }
    Code& slot = slotOf(cell);
    if (slot == kMissingCode) slot = count++;
    codes[row] = slot;
  }
  return {std::move(codes), static_cast<std::size_t>(count)};
}

// A flat hash table, because a register has millions of sparse ids.
class NumberSlots {
 public:
  // A subgroup's few thousand rows then need no growing.
  explicit NumberSlots(std::size_t rows)
      : sizeBits_(std::clamp(static_cast<int>(std::bit_width(rows)), 4, 13)) {}

  Code& operator[](double number) {
    if (2 * used_ >= slots_.size()) grow();
    Slot& slot = find(number + 0.0);  // -0 is 0
    if (slot.code == kMissingCode) {
      slot.number = number + 0.0;
      ++used_;
    }
    return slot.code;
  }

 private:
  struct Slot {
    double number = 0;
    Code code = kMissingCode;
  };

  Slot& find(double number) {
    const auto bits = std::bit_cast<std::uint64_t>(number);
    std::size_t at = ((bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15) >> (64 - sizeBits_);
    while (slots_[at].code != kMissingCode && slots_[at].number != number) {
      at = (at + 1) & (slots_.size() - 1);
    }
    return slots_[at];
  }

  void grow() {
    sizeBits_ += 2;
    for (const Slot& slot : std::exchange(slots_, largeArray<Slot>(std::size_t{1} << sizeBits_))) {
      if (slot.code != kMissingCode) find(slot.number) = slot;
    }
  }

  std::vector<Slot> slots_;
  int sizeBits_;
  std::size_t used_ = 0;
};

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
    std::vector<Code> slots = largeArray(static_cast<std::size_t>(span) + 1, kMissingCode);
    return numberByAppearance(values, [&](double value) -> Code& {
      return slots[static_cast<std::int64_t>(value - lowest)];
    });
  }
  NumberSlots slots(values.size());
  return numberByAppearance(values, [&](double value) -> Code& { return slots[value]; });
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
  return numberByAppearance(text.codes, [&](Code code) -> Code& { return slots[code]; });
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
  rows_ = largeArray<Row>(starts_.back());
  std::vector<Row> next(starts_.begin(), starts_.end() - 1);
  for (std::size_t row = 0; row < groups.codes.size(); ++row) {
    if (groups.codes[row] != kMissingCode) rows_[next[groups.codes[row]]++] = static_cast<Row>(row);
  }
}

}  // namespace kinscope
