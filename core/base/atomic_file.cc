#include "core/base/atomic_file.h"

#include <cerrno>
#include <cstdio>
#include <random>
#include <system_error>

#include "core/base/error.h"
#include "core/base/text.h"

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace kinscope {
namespace {

namespace fs = std::filesystem;

std::error_code writeAndFlush(const fs::path& file, std::string_view bytes) {
#ifdef _WIN32
  std::FILE* stream = _wfopen(file.c_str(), L"wbx");
  const auto sync = [&] { return _commit(_fileno(stream)); };
#else
  std::FILE* stream = std::fopen(file.c_str(), "wbx");
  const auto sync = [&] { return fsync(fileno(stream)); };
#endif
  if (stream == nullptr) return {errno, std::generic_category()};
  const bool written = std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size() &&
                       std::fflush(stream) == 0 && sync() == 0;
  int cause = written ? 0 : errno;
  if (std::fclose(stream) != 0 && written) cause = errno;
  return {cause, std::generic_category()};
}

std::error_code replaceFile(const fs::path& target, std::string_view bytes) {
  std::error_code ignored;
  const fs::file_status old = fs::status(target, ignored);
  if (fs::is_directory(old)) return std::make_error_code(std::errc::is_a_directory);
  if (fs::exists(old) && !fs::is_regular_file(old)) {
    return std::make_error_code(std::errc::operation_not_supported);
  }
  if (fs::exists(old) && (old.permissions() & fs::perms::owner_write) == fs::perms::none) {
    return std::make_error_code(std::errc::permission_denied);
  }
  const fs::path temporary =
      target.parent_path() / fmt::format(".kinscope-{:08x}.part", std::random_device()());
  std::error_code failure = writeAndFlush(temporary, bytes);
  if (!failure && fs::exists(old)) fs::permissions(temporary, old.permissions(), ignored);
  if (!failure) fs::rename(temporary, target, failure);
  if (failure) fs::remove(temporary, ignored);
  return failure;
}

}  // namespace

void writeAtomically(const fs::path& file, std::string_view bytes) {
  std::error_code failure;
  const fs::path target = fs::weakly_canonical(file, failure);
  if (!failure) failure = replaceFile(target, bytes);
  if (failure) {
    throw Error("Could not write {}: {}. Nothing was changed; try another folder or disk.",
                inQuotes(pathText(file)), asciiLower(failure.message()));
  }
}

std::string pathText(const fs::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

fs::path pathFromText(std::string_view text) { return {std::u8string(text.begin(), text.end())}; }

}  // namespace kinscope
