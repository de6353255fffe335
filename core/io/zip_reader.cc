#include "core/io/zip_reader.h"

#include <zip.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/byte_cursor.h"
#include "core/io/limits.h"

namespace kinscope {

ZipReader::ZipReader(std::string_view bytes)
    : archive_(nullptr, zip_discard), packed_(bytes.size()) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(source);
  throwDamaged();
}

std::vector<std::string> ZipReader::names() const {
  std::vector<std::string> names;
  for (zip_int64_t i = 0; i < zip_get_num_entries(archive_.get(), 0); ++i) {
    if (const char* name = zip_get_name(archive_.get(), i, 0)) names.emplace_back(name);
  }
  return names;
}

bool ZipReader::has(const std::string& name) const {
  return zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::uint64_t ZipReader::sizeOf(const std::string& name) const {
  zip_stat_t status;
  return zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &status) == 0 ? status.size : 0;
}

void ZipReader::read(const std::string& name, const std::function<bool(std::string_view)>& take) {
  requireUnpackedSize(sizeOf(name), packed_);
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen(archive_.get(), name.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file && zip_error_code_zip(zip_get_error(archive_.get())) == ZIP_ER_NOPASSWD) {
    throw Error("The file is encrypted. Save a copy without a password.");
  }
  if (!file && zip_error_code_zip(zip_get_error(archive_.get())) == ZIP_ER_COMPNOTSUPP) {
    throw Error(
        "It is packed by a method, such as Deflate64, that is not supported. Unpack it first.");
  }
  std::string block(1 << 16, '\0');
  for (;;) {
    const zip_int64_t count = file ? zip_fread(file.get(), block.data(), block.size()) : -1;
    if (count < 0) {
      throw Error("Its part {} is missing or damaged. Save or copy the file again.",
                  inQuotes(name));
    }
    requireUnpackedSize(unpacked_ += count, packed_);
    if (count == 0 || !take({block.data(), static_cast<std::size_t>(count)})) return;
  }
}

std::string ZipReader::contents(const std::string& name) {
  std::string all;
  read(name, [&](std::string_view block) {
    all += block;
    return true;
  });
  return all;
}

}  // namespace kinscope
