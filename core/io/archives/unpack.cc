#include "core/io/archives/unpack.h"

#define ZLIB_CONST
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <memory>
#include <span>

#include "core/base/error.h"
#include "core/io/limits.h"

namespace kinscope {
namespace {

using namespace std::string_view_literals;

// Unpacks one compressed stream, piece by piece.
class Decompressor {
 public:
  enum class State { Going, Ended, Failed };

  Decompressor() = default;
  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;
  virtual ~Decompressor() = default;

  // Leaves in `input` and `output` what it has not used.
  virtual State step(std::string_view& input, std::span<char>& output) = 0;

 protected:
  static void requireStarted(bool started) {
    if (!started) throw std::bad_alloc();
  }

  // zlib, libbz2 and liblzma name the members of their streams alike.
  template <typename Stream, typename Run>
  static State stepStream(Stream& stream, std::string_view& input, std::span<char>& output, Run run,
                          int going, int ended) {
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(input.data()));
    stream.avail_in = static_cast<unsigned>(input.size());
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(output.data());
    stream.avail_out = static_cast<unsigned>(output.size());
    const int status = run();
    input.remove_prefix(input.size() - stream.avail_in);
    output = output.last(stream.avail_out);
    return status == going ? State::Going : status == ended ? State::Ended : State::Failed;
  }
};

class Gzip final : public Decompressor {
 public:
  Gzip() { requireStarted(inflateInit2(&stream_, 16 + MAX_WBITS) == Z_OK); }
  ~Gzip() override { inflateEnd(&stream_); }
  State step(std::string_view& input, std::span<char>& output) override {
    const auto run = [&] { return inflate(&stream_, Z_NO_FLUSH); };
    return stepStream(stream_, input, output, run, Z_OK, Z_STREAM_END);
  }

 private:
  z_stream stream_{};
};

class Bzip2 final : public Decompressor {
 public:
  Bzip2() { requireStarted(BZ2_bzDecompressInit(&stream_, 0, 0) == BZ_OK); }
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }
  State step(std::string_view& input, std::span<char>& output) override {
    const auto run = [&] { return BZ2_bzDecompress(&stream_); };
    return stepStream(stream_, input, output, run, BZ_OK, BZ_STREAM_END);
  }

 private:
  bz_stream stream_{};
};

class Xz final : public Decompressor {
 public:
  Xz() {
    constexpr std::uint64_t kMostMemory = 1 << 30;  // xz -9 needs 65 MB
    requireStarted(lzma_stream_decoder(&stream_, kMostMemory, 0) == LZMA_OK);
  }
  ~Xz() override { lzma_end(&stream_); }
  State step(std::string_view& input, std::span<char>& output) override {
    const auto run = [&] { return lzma_code(&stream_, LZMA_RUN); };
    return stepStream(stream_, input, output, run, LZMA_OK, LZMA_STREAM_END);
  }

 private:
  lzma_stream stream_{};
};

class Zstd final : public Decompressor {
 public:
  Zstd() { requireStarted(context_ != nullptr); }
  ~Zstd() override { ZSTD_freeDCtx(context_); }
  State step(std::string_view& input, std::span<char>& output) override {
    ZSTD_inBuffer from{input.data(), input.size(), 0};
    ZSTD_outBuffer to{output.data(), output.size(), 0};
    const std::size_t status = ZSTD_decompressStream(context_, &to, &from);
    input.remove_prefix(from.pos);
    output = output.subspan(to.pos);
    return ZSTD_isError(status) != 0 ? State::Failed : status == 0 ? State::Ended : State::Going;
  }

 private:
  ZSTD_DCtx* context_ = ZSTD_createDCtx();
};

std::unique_ptr<Decompressor> decompressorFor(std::string_view bytes) {
  if (bytes.starts_with("\x1F\x8B")) return std::make_unique<Gzip>();
  if (bytes.starts_with("\xFD\x37zXZ\0"sv)) return std::make_unique<Xz>();
  if (bytes.starts_with("\x28\xB5\x2F\xFD")) return std::make_unique<Zstd>();
  if (bytes.starts_with("BZh") && bytes.size() > 10 && bytes.substr(4, 6) == "1AY&SY") {
    return std::make_unique<Bzip2>();
  }
  return nullptr;
}

}  // namespace

bool isPacked(std::string_view bytes) { return decompressorFor(bytes) != nullptr; }

std::string unpack(std::string_view packed, Progress& progress) {
  using State = Decompressor::State;
  constexpr std::size_t kStep = 1 << 18;
  progress.begin("Unpacking", packed.size());
  std::string unpacked;
  std::string block(kStep, '\0');
  // Parallel compressors write several streams, one after the other.
  for (std::size_t used = 0; used < packed.size(); used = packed.find_first_not_of('\0', used)) {
    const std::unique_ptr<Decompressor> stream = decompressorFor(packed.substr(used));
    for (State state = State::Going; state != State::Ended;) {
      const std::string_view offered = packed.substr(used, kStep);
      std::string_view input = offered;
      std::span<char> room(block);
      state = stream ? stream->step(input, room) : State::Failed;
      const std::size_t taken = offered.size() - input.size();
      if (state == State::Failed || (state == State::Going && taken == 0 && room.size() == kStep)) {
        throw Error("The compressed file is cut short or damaged. Copy or download it again.");
      }
      used += taken;
      progress.advance(taken);
      unpacked.append(block, 0, kStep - room.size());
      requireUnpackedSize(unpacked.size(), used);
    }
  }
  return unpacked;
}

}  // namespace kinscope
