#pragma once

#include <random>
#include <string>

#include "core/base/error.h"
#include "tests/support/files.h"
#include "tests/support/tables.h"

namespace kinscope::testing {

// A file that another program wrote: see tests/data/formats/README.md.
inline std::string sampleFile(const std::string& name) {
  return contentsOf(sourceFile("tests/data/formats/" + name));
}

// How many starts of the file, of `shortest` bytes or more, are read with no error.
inline int cutsThatPass(std::string_view bytes, std::size_t shortest = 16) {
  int passed = 0;
  for (std::size_t size = shortest; size < bytes.size(); size += 1 + bytes.size() / 300) {
    try {
      tableIn(bytes.substr(0, size));
      ++passed;
    } catch (const Error&) {
      continue;
    }
  }
  return passed;
}

// How many of 300 copies, each with one byte changed, are refused. Only an Error is caught.
inline int damagedCopiesRefused(const std::string& bytes) {
  std::mt19937 random(1);
  int refused = 0;
  for (int copy = 0; copy < 300; ++copy) {
    std::string damaged = bytes;
    char& byte = damaged[random() % bytes.size()];
    byte = static_cast<char>(byte ^ (1 + random() % 255));
    try {
      Progress progress;
      readBytes(damaged, {}, progress, 5000);
    } catch (const Error&) {
      ++refused;
    }
  }
  return refused;
}

}  // namespace kinscope::testing
