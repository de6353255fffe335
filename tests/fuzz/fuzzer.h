#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "core/base/error.h"
#include "core/data/table.h"
#include "core/io/encoding.h"

namespace kinscope::fuzzing {

// Each target defines this. An Error is a right answer; any other exception is a finding.
void tryInput(std::string_view input);

inline void require(bool promise) {
  if (!promise) std::abort();
}

// What the rest of the program relies on.
inline void requireSound(const Column& column) {
  require(isUtf8(column.name()));
  for (std::size_t row = 0; row < column.size(); ++row) {
    require(column.missingAt(row) || !column.textAt(row).empty());
    require(column.isText() || !std::isinf(column.numbers()[row]));
  }
}

}  // namespace kinscope::fuzzing

// NOLINTNEXTLINE(misc-definitions-in-headers): a target is a single file.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    kinscope::fuzzing::tryInput({reinterpret_cast<const char*>(data), size});
  } catch (const kinscope::Error&) {
  }
  return 0;
}
