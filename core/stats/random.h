#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>

namespace kinscope {

// A standard normal with that correlation to `known`, from two that are independent.
inline double correlatedNormal(double correlation, double known, double fresh) {
  return correlation * known + std::sqrt(1 - correlation * correlation) * fresh;
}

// A counter-based generator (Philox). Give each replication its own stream, and a seed yields the
// same numbers at any thread count and on any platform. It is a UniformRandomBitGenerator; use it
// with Boost.Random's distributions, never the standard library's, which differ between platforms.
class Random {
 public:
  using result_type = std::uint64_t;

  explicit Random(std::uint64_t seed, std::uint64_t stream = 0) : key_{seed, stream} {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }
  result_type operator()() {
    if (used_ == block_.size()) refill();
    return block_[used_++];
  }

  // On [0, 1).
  double uniform() { return static_cast<double>((*this)() >> 11) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  bool chance(double probability) { return uniform() < probability; }
  // One of 0 ... count - 1.
  std::uint64_t below(std::uint64_t count);
  // Adds 1 to counts[below(size)], `size` times: one draw of a bootstrap.
  void tally(std::span<std::uint8_t> counts);
  double normal();
  // A standard normal with that correlation to `known`, which is one too.
  double relatedTo(double known, double correlation) {
    return correlatedNormal(correlation, known, normal());
  }
  // Many normals at a third of the cost, from a SplitMix64 sequence that one draw of this seeds.
  void fillNormal(std::span<double> values);
  double exponential();
  double beta(double a, double b);
  int poisson(double mean);

  template <typename T>
  void shuffle(std::span<T> items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  void refill();

  std::array<std::uint64_t, 2> key_;
  std::uint64_t counter_ = 0;
  std::array<result_type, 16> block_{};  // of four counters, which the processor works on at once
  std::size_t used_ = block_.size();
};

}  // namespace kinscope
