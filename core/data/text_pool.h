#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/missing.h"

namespace kinscope {

// Numbers distinct strings in order of first appearance. The strings lie end to end in one buffer
// and the hash table is flat, because a register has millions of ids.
class TextPool {
 public:
  // The empty string has kMissingCode.
  Code add(std::string_view text);

  std::size_t size() const { return starts_.size() - 1; }
  std::string_view operator[](std::size_t code) const {
    return {letters_.data() + starts_[code], starts_[code + 1] - starts_[code]};
  }
  std::vector<std::string> strings() const;

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Code code = kMissingCode;
  };
  void grow();

  std::string letters_;
  std::vector<std::size_t> starts_ = {0};
  std::vector<Slot> slots_;
};

}  // namespace kinscope
