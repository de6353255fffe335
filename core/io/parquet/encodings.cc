#include "core/io/parquet/encodings.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "core/io/limits.h"

namespace kinscope::parquet {
namespace {

template <typename Word>
Word littleEndianAt(const char* bytes) {
  if constexpr (std::endian::native == std::endian::little) {
    Word word;
    std::memcpy(&word, bytes, sizeof word);
    return word;
  }
  return static_cast<Word>(OrderedBytes{{bytes, sizeof(Word)}}.number(0, sizeof(Word)));
}

// Numbers of `width` bits each, from the lowest bit of each byte.
template <typename Word>
void unpackBits(std::string_view bytes, std::size_t width, std::span<Word> out) {
  requireIntact(width <= 8 * sizeof(Word) && out.size() * width <= 8 * bytes.size());
  std::size_t i = 0;
  if (width > 0 && width <= 56 && bytes.size() >= 8) {
    const std::uint64_t mask = (std::uint64_t{1} << width) - 1;
    const std::size_t whole = std::min(out.size(), 8 * (bytes.size() - 8) / width);
    for (std::size_t bit = 0; i < whole; ++i, bit += width) {
      out[i] = littleEndianAt<std::uint64_t>(bytes.data() + bit / 8) >> bit % 8 & mask;
    }
  }
  for (; i < out.size(); ++i) {
    std::uint64_t value = 0;
    for (std::size_t got = 0; got < width;) {
      const std::size_t bit = i * width + got, taken = std::min(8 - bit % 8, width - got);
      const std::uint64_t byte = static_cast<std::uint8_t>(bytes[bit / 8]);
      value |= (byte >> bit % 8 & ((1U << taken) - 1)) << got;
      got += taken;
    }
    out[i] = static_cast<Word>(value);
  }
}

// Blocks of differences, each made of miniblocks with a bit width of their own. The cursor ends
// after the last value, even if fewer are wanted.
void decodeDeltas(ByteCursor& cursor, std::size_t wanted, std::vector<std::uint64_t>& out) {
  const std::uint64_t blockSize = cursor.varint(), miniblocks = cursor.varint();
  const std::uint64_t total = cursor.varint();
  requireIntact(blockSize <= kMostRows && miniblocks > 0 && miniblocks <= blockSize &&
                blockSize % (8 * miniblocks) == 0 && wanted <= total && total <= 100 * kMostRows);
  const std::size_t length = blockSize / miniblocks;
  out.resize(wanted);
  auto value = static_cast<std::uint64_t>(cursor.zigzag());
  if (wanted > 0) out[0] = value;
  for (std::uint64_t done = 1; done < total;) {
    const auto least = static_cast<std::uint64_t>(cursor.zigzag());
    for (const char letter : cursor.take(miniblocks)) {
      if (done >= total) break;
      const std::size_t width = static_cast<std::uint8_t>(letter);
      const std::string_view from = cursor.rest();
      cursor.take(std::min(from.size(), length * width / 8));
      if (done < wanted) {
        const auto part = std::span(out).subspan(done, std::min(length, wanted - done));
        unpackBits(from, width, part);
        for (std::uint64_t& each : part) each = value += least + each;
      }
      done += length;
    }
  }
}

}  // namespace

void decodeRuns(std::string_view bytes, std::size_t bitWidth, std::span<std::uint32_t> out) {
  requireIntact(bitWidth <= 32);
  for (ByteCursor cursor(bytes); !out.empty();) {
    const std::uint64_t head = cursor.varint();
    requireIntact(head <= 0xFFFF'FFFF);
    const bool packed = head % 2 == 1;
    const auto run = out.first(std::min<std::uint64_t>(out.size(), head / 2 * (packed ? 8 : 1)));
    if (packed) {
      unpackBits(cursor.rest(), bitWidth, run);
      cursor.take(std::min<std::uint64_t>(cursor.rest().size(), head / 2 * bitWidth));
    } else {
      std::fill(run.begin(), run.end(), cursor.number((bitWidth + 7) / 8));
    }
    out = out.subspan(run.size());
  }
}

void StoredValues::decode(const Field& field, Encoding encoding, std::string_view bytes,
                          std::size_t count) {
  ByteCursor cursor(bytes);
  if (encoding == Encoding::Plain || count == 0) return decodePlain(field, bytes, count);
  if (encoding == Encoding::Delta && !field.holdsBytes())
    return decodeDeltas(cursor, count, words_);
  if (encoding == Encoding::DeltaLengths && field.holdsBytes()) return decodeLengths(cursor, count);
  if (encoding == Encoding::DeltaBytes && field.holdsBytes()) return decodePrefixes(bytes, count);
  if (encoding == Encoding::RunLength && field.storage == Storage::Boolean) {
    std::vector<std::uint32_t> truths(count);
    decodeRuns(cursor.take(cursor.number(4)), 1, truths);
    return words_.assign(truths.begin(), truths.end());
  }
  if (encoding != Encoding::StreamSplit || field.width == 0) {
    throw Error("It uses Parquet's encoding {}, which is not supported. Save it with another.",
                static_cast<int>(encoding));
  }
  const std::size_t stride = bytes.size() / field.width;
  requireIntact(count <= stride && bytes.size() % field.width == 0);
  joined_.resize(count * field.width);
  for (std::size_t stream = 0; stream < field.width; ++stream) {
    for (std::size_t i = 0; i < count; ++i) {
      joined_[i * field.width + stream] = bytes[stream * stride + i];
    }
  }
  decodePlain(field, joined_, count);
}

void StoredValues::decodePlain(const Field& field, std::string_view bytes, std::size_t count) {
  requireIntact(count / 8 <= bytes.size() && count * field.width <= bytes.size());
  if (field.holdsBytes()) {
    ByteCursor cursor(bytes);
    arrays_.resize(count);
    for (std::string_view& array : arrays_) {
      array = cursor.take(field.width > 0 ? field.width
                                          : littleEndianAt<std::uint32_t>(cursor.take(4).data()));
    }
    return;
  }
  words_.resize(count);
  const char* const from = bytes.data();
  std::uint64_t* const to = words_.data();
  if (field.width == 8) {
    for (std::size_t i = 0; i < count; ++i) to[i] = littleEndianAt<std::uint64_t>(from + 8 * i);
  } else if (field.width == 4) {
    for (std::size_t i = 0; i < count; ++i) to[i] = littleEndianAt<std::uint32_t>(from + 4 * i);
  } else {
    unpackBits(bytes, 1, std::span(words_));
  }
}

void StoredValues::decodeLengths(ByteCursor cursor, std::size_t count) {
  decodeDeltas(cursor, count, words_);
  arrays_.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    arrays_[i] = cursor.take(static_cast<std::uint32_t>(words_[i]));
  }
}

// Each value repeats the start of the one before it.
void StoredValues::decodePrefixes(std::string_view bytes, std::size_t count) {
  ByteCursor cursor(bytes);
  std::vector<std::uint64_t> shared;
  decodeDeltas(cursor, count, shared);
  decodeLengths(cursor, count);
  std::uint64_t total = 0;
  for (std::size_t i = 0, last = 0; i < count; ++i) {
    shared[i] = static_cast<std::uint32_t>(shared[i]);
    requireIntact(shared[i] <= last);
    total += last = shared[i] + arrays_[i].size();
  }
  requireUnpackedSize(total, bytes.size());
  joined_.resize(total);
  char* next = joined_.data();
  for (std::size_t i = 0; i < count; ++i) {
    char* const start = next;
    if (i > 0) next = std::copy_n(arrays_[i - 1].begin(), shared[i], next);
    next = std::copy(arrays_[i].begin(), arrays_[i].end(), next);
    arrays_[i] = {start, next};
  }
}

}  // namespace kinscope::parquet
