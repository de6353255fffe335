#include "core/io/parquet/codecs.h"

#include <brotli/decode.h>
#include <lz4.h>
#include <snappy-c.h>
#include <zstd.h>

#include <limits>
#include <span>

#include "core/io/archives/unpack.h"
#include "core/io/limits.h"

namespace kinscope::parquet {
namespace {

bool fromLz4(std::string_view packed, std::span<char> out) {
  return LZ4_decompress_safe(packed.data(), out.data(), static_cast<int>(packed.size()),
                             static_cast<int>(out.size())) == std::ssize(out);
}

// Hadoop puts the two sizes before each block.
bool fromHadoopLz4(std::string_view packed, std::span<char> out) {
  while (packed.size() >= 8) {
    const OrderedBytes sizes{packed, true};
    const std::size_t size = sizes.number(0, 4), packedSize = sizes.number(4, 4);
    if (size > out.size() || packedSize > packed.size() - 8) return false;
    if (!fromLz4(packed.substr(8, packedSize), out.first(size))) return false;
    packed.remove_prefix(8 + packedSize);
    out = out.subspan(size);
  }
  return packed.empty() && out.empty();
}

// Returns whether `out` was filled exactly.
bool decompressInto(Codec codec, std::string_view packed, std::span<char> out) {
  std::size_t size = out.size();
  switch (codec) {
    case Codec::Snappy:
      return snappy_uncompress(packed.data(), packed.size(), out.data(), &size) == SNAPPY_OK &&
             size == out.size();
    case Codec::Gzip: {
      Progress unwatched;
      const std::string bytes = unpack(packed, unwatched);
      return bytes.size() == size && bytes.copy(out.data(), size) == size;
    }
    case Codec::Brotli:
      return BrotliDecoderDecompress(
                 packed.size(), reinterpret_cast<const std::uint8_t*>(packed.data()), &size,
                 reinterpret_cast<std::uint8_t*>(out.data())) == BROTLI_DECODER_RESULT_SUCCESS &&
             size == out.size();
    case Codec::Zstd:
      return ZSTD_decompress(out.data(), size, packed.data(), packed.size()) == size;
    case Codec::HadoopLz4:  // Early versions of Arrow wrote bare blocks under this name.
      return fromHadoopLz4(packed, out) || fromLz4(packed, out);
    case Codec::Lz4:
      return fromLz4(packed, out);
    default:
      throw Error("It is compressed with {}, which is not supported. Save it with Snappy or zstd.",
                  codec == Codec::Lzo ? "LZO" : "an unknown method");
  }
}

}  // namespace

std::string_view decompress(Codec codec, std::string_view packed, std::size_t size,
                            std::string& buffer) {
  if (codec == Codec::None) return packed;
  if (size == 0) return {};
  requireIntact(std::max(size, packed.size()) <= std::numeric_limits<int>::max());
  requireUnpackedSize(size, packed.size());
  if (buffer.size() < size) buffer.resize(size);
  requireIntact(decompressInto(codec, packed, {buffer.data(), size}));
  return {buffer.data(), size};
}

}  // namespace kinscope::parquet
