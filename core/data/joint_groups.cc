#include "core/data/joint_groups.h"

#include "core/data/text_pool.h"

namespace kinscope {

Groups jointGroups(std::span<const Column> keys) {
  Groups joint = groupsOf(keys.front());
  for (const Column& key : keys.subspan(1)) {
    const Groups next = groupsOf(key);
    TextPool pairs;
    std::vector<Code> codes(key.size(), kMissingCode);
    for (std::size_t row = 0; row < codes.size(); ++row) {
      const Code pair[] = {joint.codes[row], next.codes[row]};
      if (pair[0] == kMissingCode || pair[1] == kMissingCode) continue;
      codes[row] = pairs.add({reinterpret_cast<const char*>(pair), sizeof pair});
    }
    joint = {std::move(codes), pairs.size()};
  }
  return joint;
}

}  // namespace kinscope
