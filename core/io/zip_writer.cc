#include "core/io/zip_writer.h"

#include <zip.h>

#include <memory>

#include "core/base/error.h"

namespace kinscope {

std::string zipBytes(const std::vector<ZipEntry>& entries) {
  constexpr zip_uint16_t kFirstOfJanuary1980 = 1 << 5 | 1;
  constexpr zip_uint32_t kLevel = 4;  // libzip's own choice is the slowest
  const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> target(
      zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      target ? zip_open_from_source(target.get(), ZIP_TRUNCATE, nullptr) : nullptr, zip_discard);
  if (!archive) throw std::bad_alloc();
  zip_source_keep(target.get());
  const auto failure = [&] {
    return Error("Packing the file failed: {}.", zip_strerror(archive.get()));
  };

  for (const ZipEntry& entry : entries) {
    zip_source_t* source =
        zip_source_buffer(archive.get(), entry.bytes.data(), entry.bytes.size(), 0);
    const zip_int64_t index =
        zip_file_add(archive.get(), entry.name.c_str(), source, ZIP_FL_ENC_UTF_8);
    if (index < 0) {
      zip_source_free(source);
      throw failure();
    }
    const bool small = entry.bytes.size() < 4096;
    zip_set_file_compression(archive.get(), index, small ? ZIP_CM_STORE : ZIP_CM_DEFLATE,
                             small ? 0 : kLevel);
    zip_file_set_dostime(archive.get(), index, 0, kFirstOfJanuary1980, 0);
  }
  if (zip_close(archive.get()) != 0) throw failure();
  [[maybe_unused]] const zip_t* closed = archive.release();

  const auto unreadable = [&] {
    return Error("Packing the file failed: {}.",
                 zip_error_strerror(zip_source_error(target.get())));
  };
  if (zip_source_open(target.get()) != 0) throw unreadable();
  std::string bytes, block(1 << 16, '\0');
  while (const zip_int64_t count = zip_source_read(target.get(), block.data(), block.size())) {
    if (count < 0) throw unreadable();
    bytes.append(block, 0, count);
  }
  zip_source_close(target.get());
  return bytes;
}

}  // namespace kinscope
