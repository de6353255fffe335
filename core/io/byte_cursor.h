#pragma once

#include <cstdint>
#include <string_view>

#include "core/base/error.h"
#include "core/io/byte_order.h"

namespace kinscope {

[[noreturn]] inline void throwDamaged() {
  throw Error("The file is cut short or damaged. Save or copy it again.");
}

inline void requireIntact(bool intact) {
  if (!intact) throwDamaged();
}

// Takes the fields of a binary file in turn. To run past the end is an Error.
class ByteCursor {
 public:
  explicit ByteCursor(std::string_view bytes, bool bigEndian = false)
      : rest_(bytes), bigEndian_(bigEndian) {}

  std::string_view rest() const { return rest_; }
  bool atEnd() const { return rest_.empty(); }

  std::string_view take(std::uint64_t size) {
    requireIntact(size <= rest_.size());
    const std::string_view taken(rest_.data(), size);
    rest_.remove_prefix(size);
    return taken;
  }
  std::uint8_t byte() { return static_cast<std::uint8_t>(take(1)[0]); }
  std::uint64_t number(std::size_t size) {
    return OrderedBytes{take(size), bigEndian_}.number(0, size);
  }
  // Seven bits in each byte, the lowest first.
  std::uint64_t varint() {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      const std::uint64_t next = byte();
      value |= (next & 0x7F) << shift;
      if (next < 0x80) return value;
    }
    throwDamaged();
  }
  // A varint with the sign in its lowest bit.
  std::int64_t zigzag() {
    const std::uint64_t value = varint();
    return static_cast<std::int64_t>((value >> 1) ^ (0 - (value & 1)));
  }

 private:
  std::string_view rest_;
  bool bigEndian_;
};

}  // namespace kinscope
