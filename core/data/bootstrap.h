#pragma once

#include <cstdint>

namespace kinscope {

// A request for bootstrap errors.
struct Bootstrap {
  static constexpr int kFewestDraws = 20;
  static constexpr int kMostDraws = 100'000;
  static constexpr int kLargestSeed = 2147483647;

  int draws = 999;
  std::uint64_t seed = 1;

  bool operator==(const Bootstrap&) const = default;
};

}  // namespace kinscope
