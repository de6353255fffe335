#include "core/data/singletons.h"

namespace kinscope {

std::vector<char> findSingletons(const std::vector<Groups>& effects, const Numbers& counts) {
  // The exclusive or of a group's rows is its last row, once one is left.
  struct Members {
    Row count = 0;
    Row mixed = 0;
  };
  const std::size_t rows = effects.front().codes.size();
  std::vector<std::vector<Members>> members;
  std::vector<Row> waiting;
  for (const Groups& effect : effects) {
    std::vector<Members>& groups = members.emplace_back(effect.count);
    for (Row row = 0; row < rows; ++row) {
      Members& group = groups[effect.codes[row]];
      group.count += !counts.empty() && counts[row] > 1 ? 2 : 1;
      group.mixed ^= row;
    }
    for (const Members& group : groups) {
      if (group.count == 1) waiting.push_back(group.mixed);
    }
  }
  std::vector<char> alone(rows);
  while (!waiting.empty()) {
    const Row row = waiting.back();
    waiting.pop_back();
    if (alone[row] != 0) continue;
    alone[row] = 1;
    for (std::size_t e = 0; e < effects.size(); ++e) {
      Members& group = members[e][effects[e].codes[row]];
      group.mixed ^= row;
      if (--group.count == 1) waiting.push_back(group.mixed);
    }
  }
  return alone;
}

}  // namespace kinscope
