#include "core/base/atomic_file.h"

#include <cerrno>
#include <cstdio>
#include <random>
#include <system_error>

#include "core/base/error.h"
#include "core/base/file_access.h"
#include "core/base/text.h"

#ifdef _WIN32
#include <io.h>
#else
#include <fcntl.h>
#include <unistd.h>
#endif

namespace kinscope {
namespace {

namespace fs = std::filesystem;

std::error_code lastFailure() { return {errno, std::generic_category()}; }

fs::path temporaryBeside(const fs::path& target) {
  return target.parent_path() / fmt::format(".kinscope-{:08x}.part", std::random_device()());
}

#ifdef _WIN32

std::FILE* createPrivately(const fs::path& file) { return _wfopen(file.c_str(), L"wbx"); }
std::error_code giveAccessAs(std::FILE*, const fs::path&) { return {}; }
bool flushToDisk(std::FILE* stream) { return _commit(_fileno(stream)) == 0; }
std::error_code flushFolder(const fs::path&) { return {}; }

#else

std::FILE* createPrivately(const fs::path& file) {
  const int descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  return descriptor < 0 ? nullptr : fdopen(descriptor, "wb");
}

std::error_code giveAccessAs(std::FILE* stream, const fs::path& target) {
  if (access(target.c_str(), F_OK) == 0) return copyAccess(target, fileno(stream));
  // What a new file gets depends on the umask and the folder, so an empty one shows it.
  const fs::path model = temporaryBeside(target);
  const int descriptor = open(model.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) return lastFailure();
  close(descriptor);
  const std::error_code failure = copyAccess(model, fileno(stream));
  unlink(model.c_str());
  return failure;
}

bool flushToDisk(std::FILE* stream) { return fsync(fileno(stream)) == 0; }

// Some folders cannot be read, and some file systems cannot flush one. Neither is a failure.
std::error_code flushFolder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return {};
  const bool failed = fsync(descriptor) != 0 && (errno == EIO || errno == ENOSPC);
  const std::error_code failure = failed ? lastFailure() : std::error_code();
  close(descriptor);
  return failure;
}

#endif

std::error_code writeAndFlush(const fs::path& file, std::string_view bytes,
                              const fs::path& target) {
  std::FILE* stream = createPrivately(file);
  if (stream == nullptr) return lastFailure();
  const bool written = std::fwrite(bytes.data(), 1, bytes.size(), stream) == bytes.size() &&
                       std::fflush(stream) == 0;
  std::error_code failure = written ? giveAccessAs(stream, target) : lastFailure();
  if (!failure && !flushToDisk(stream)) failure = lastFailure();
  if (std::fclose(stream) != 0 && !failure) failure = lastFailure();
  return failure;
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
#ifndef _WIN32
  if (fs::exists(old) && faccessat(AT_FDCWD, target.c_str(), W_OK, AT_EACCESS) != 0) {
    return lastFailure();
  }
#endif
  const fs::path temporary = temporaryBeside(target);
  std::error_code failure = writeAndFlush(temporary, bytes, target);
  if (!failure) fs::rename(temporary, target, failure);
  if (failure) fs::remove(temporary, ignored);
  return failure;
}

}  // namespace

void writeAtomically(const fs::path& file, std::string_view bytes) {
  std::error_code failure;
  const fs::path target = fs::weakly_canonical(fs::absolute(file, failure), failure);
  if (!failure) failure = replaceFile(target, bytes);
  if (failure) {
    throw Error("Could not write {}: {}. Nothing was changed; try another folder or disk.",
                inQuotes(pathText(file)), asciiLower(failure.message()));
  }
  if (const std::error_code unflushed = flushFolder(target.parent_path())) {
    throw Error("{} was written, but the disk did not confirm it: {}. Save a copy on another disk.",
                inQuotes(pathText(file)), asciiLower(unflushed.message()));
  }
}

std::string pathText(const fs::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

fs::path pathFromText(std::string_view text) { return {std::u8string(text.begin(), text.end())}; }

}  // namespace kinscope
