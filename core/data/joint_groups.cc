#include "core/data/joint_groups.h"

#include "core/base/large_array.h"

namespace kinscope {

Groups jointGroups(std::span<const Column> keys) {
  Groups joint = groupsOf(keys.front());
  for (const Column& key : keys.subspan(1)) {
    const Groups next = groupsOf(key);
    // Counted from so far below zero, the pairs of the longest table are all exact.
    constexpr std::int64_t kStart = -(std::int64_t{1} << 53);
    const auto width = static_cast<std::int64_t>(next.count);
    std::vector<double> pairs = largeArray(key.size(), kMissing);
    for (std::size_t row = 0; row < pairs.size(); ++row) {
      if (joint.codes[row] == kMissingCode || next.codes[row] == kMissingCode) continue;
      pairs[row] = static_cast<double>(kStart + joint.codes[row] * width + next.codes[row]);
    }
    joint = groupsOf(Column::numeric("", std::move(pairs)));
  }
  return joint;
}

}  // namespace kinscope
