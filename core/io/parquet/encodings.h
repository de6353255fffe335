#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/parquet/metadata.h"

namespace kinscope::parquet {

// Fills `out` from runs of repeated and of bit-packed numbers: levels, or places in a dictionary.
void decodeRuns(std::string_view bytes, std::size_t bitWidth, std::span<std::uint32_t> out);

// The values of a page as they are stored. It is used again for page after page.
class StoredValues {
 public:
  // Takes the first `count` values of `bytes`, which must outlive them.
  void decode(const Field& field, Encoding encoding, std::string_view bytes, std::size_t count);

  // The bits of each number, unless the field holds bytes.
  std::span<const std::uint64_t> words() const { return words_; }
  std::span<const std::string_view> arrays() const { return arrays_; }

 private:
  void decodePlain(const Field& field, std::string_view bytes, std::size_t count);
  void decodeLengths(ByteCursor cursor, std::size_t count);
  void decodePrefixes(std::string_view bytes, std::size_t count);

  std::vector<std::uint64_t> words_;
  std::vector<std::string_view> arrays_;
  std::string joined_;
};

}  // namespace kinscope::parquet
