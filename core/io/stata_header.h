#pragma once

#include "core/io/byte_order.h"

// The header of a file of Stata 13 or later, whose sections have tags.
namespace kinscope::stata {

// The opening tags have fixed lengths, and so these fields have fixed places.
inline constexpr std::size_t kReleaseAt = 28, kByteOrderAt = 52, kVariableCountAt = 70;
inline constexpr std::uint64_t kStrL = 32'768, kAlias = 65'525, kDouble = 65'526;

inline OrderedBytes fieldsOf(std::string_view bytes) {
  return {bytes, OrderedBytes{bytes}.text(kByteOrderAt, 3) == "MSF"};
}

// Whether it is of a format for more than 32,767 variables.
inline bool isWide(std::string_view release) { return release == "119" || release == "121"; }

// Where the contents of the section with that place in the map start, or the end of the file.
inline std::uint64_t sectionOf(const OrderedBytes& file, std::size_t place, std::string_view tag) {
  constexpr std::string_view kMap = "</header><map>";
  const std::size_t map = file.text(0, 1024).find(kMap);
  const std::uint64_t at = file.number(map + kMap.size() + 8 * place, 8);
  const bool found = map != std::string_view::npos && file.text(at, tag.size()) == tag;
  return found ? at + tag.size() : file.bytes.size();
}

}  // namespace kinscope::stata
