#include "core/io/gzip.h"

#define ZLIB_CONST
#include <zlib.h>

#include <memory>

#include "core/base/error.h"
#include "core/io/limits.h"

namespace kinscope {

std::string gunzip(std::string_view packed, Progress& progress) {
  constexpr std::size_t kStep = 1 << 18;
  constexpr int kGzipWindow = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, kGzipWindow) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);

  progress.begin("Unpacking", packed.size());
  std::string unpacked;
  std::string block(kStep, '\0');
  for (std::size_t used = 0;;) {
    const std::string_view input = packed.substr(used, kStep);
    stream.next_in = reinterpret_cast<const Bytef*>(input.data());
    stream.avail_in = static_cast<uInt>(input.size());
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = kStep;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw Error("The compressed file is cut short or damaged. Copy or download it again.");
    }
    used += input.size() - stream.avail_in;
    progress.advance(input.size() - stream.avail_in);
    unpacked.append(block, 0, kStep - stream.avail_out);
    requireUnpackedSize(unpacked.size(), used);
    if (status != Z_STREAM_END) continue;
    // Parallel compressors write several members, one after the other.
    if (packed.find_first_not_of('\0', used) == std::string_view::npos) return unpacked;
    inflateReset(&stream);
  }
}

}  // namespace kinscope
