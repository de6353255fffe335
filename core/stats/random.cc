#include "core/stats/random.h"

#include <Random123/philox.h>

#include <algorithm>
#include <boost/random/beta_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>

namespace kinscope {
namespace {

struct SplitMix {
  using result_type = std::uint64_t;
  static constexpr result_type min() { return Random::min(); }
  static constexpr result_type max() { return Random::max(); }
  result_type operator()() {
    result_type bits = state += 0x9E3779B97F4A7C15;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31);
  }

  result_type state;
};

}  // namespace

void Random::refill() {
  const r123::Philox4x64::key_type key = {{key_[0], key_[1]}};
  for (auto next = block_.begin(); next != block_.end();) {
    const auto four = r123::Philox4x64()({{counter_++, 0, 0, 0}}, key);
    next = std::copy(four.begin(), four.end(), next);
  }
  used_ = 0;
}

std::uint64_t Random::below(std::uint64_t count) {
  return boost::random::uniform_int_distribution<std::uint64_t>(0, count - 1)(*this);
}

void Random::tally(std::span<std::uint8_t> counts) {
  if (counts.empty()) return;
  const boost::random::uniform_int_distribution<std::uint64_t> place(0, counts.size() - 1);
  for (std::size_t draw = 0; draw < counts.size(); ++draw) ++counts[place(*this)];
}

double Random::normal() { return boost::random::normal_distribution<double>()(*this); }

void Random::fillNormal(std::span<double> values) {
  SplitMix bits{(*this)()};
  for (double& value : values) value = boost::random::normal_distribution<double>()(bits);
}

double Random::exponential() { return boost::random::exponential_distribution<double>()(*this); }

double Random::beta(double a, double b) {
  return boost::random::beta_distribution<double>(a, b)(*this);
}

int Random::poisson(double mean) {
  return mean > 0 ? boost::random::poisson_distribution<int>(mean)(*this) : 0;
}

}  // namespace kinscope
