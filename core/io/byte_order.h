#pragma once

#include <cstdint>
#include <string_view>

namespace kinscope {

// The fields of a binary file. Whatever lies past its end is empty or 0.
struct OrderedBytes {
  std::string_view bytes;
  bool bigEndian = false;

  std::string_view text(std::uint64_t offset, std::uint64_t size) const {
    return offset < bytes.size() ? bytes.substr(offset, size) : std::string_view();
  }
  std::uint64_t number(std::uint64_t offset, std::size_t size) const {
    const std::string_view field = text(offset, size);
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < size && field.size() == size; ++i) {
      value = value << 8 | static_cast<unsigned char>(field[bigEndian ? i : size - 1 - i]);
    }
    return value;
  }
};

}  // namespace kinscope
