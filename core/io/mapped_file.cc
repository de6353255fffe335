#include "core/io/mapped_file.h"

#include <fstream>

#include "core/base/atomic_file.h"
#include "core/base/error.h"

#ifndef _WIN32
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace kinscope {
namespace {

// Smaller files are copied: that is as fast, and safe from a program that rewrites them meanwhile.
constexpr std::size_t kSmallestMapped = 16'000'000;

std::string_view mapWhole([[maybe_unused]] const std::filesystem::path& file,
                          [[maybe_unused]] std::size_t size) {
#ifndef _WIN32
  const int descriptor = ::open(file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return {};
  void* address = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  ::close(descriptor);
  if (address != MAP_FAILED) return {static_cast<const char*>(address), size};
#endif
  return {};
}

}  // namespace

MappedFile::MappedFile(const std::filesystem::path& file) {
  const std::string name = "“" + file.string() + "”";
  std::error_code failure;
  const auto status = std::filesystem::status(file, failure);
  if (status.type() == std::filesystem::file_type::not_found) {
    throw Error("The file {} does not exist. Has it been moved or renamed?", name);
  }
  if (!failure && !std::filesystem::is_regular_file(status)) {
    throw Error("{} is a folder or a device, not a file. Choose a data file.", name);
  }
  const std::size_t size = std::filesystem::file_size(file, failure);
  if (!failure && size >= kSmallestMapped) mapping_ = mapWhole(file, size);
  if (!mapping_.empty()) return;
  std::ifstream stream(file, std::ios::binary);
  if (failure || !stream) {
    throw Error("The file {} cannot be opened. Check that you may read it.", name);
  }
  try {
    copy_.resize(size);
  } catch (const std::bad_alloc&) {
    throw Error("The file {} does not fit within the memory limit of this computer.", name);
  }
  if (!stream.read(copy_.data(), static_cast<std::streamsize>(size))) {
    throw Error("The file {} could not be read to its end. Try again.", name);
  }
}

MappedFile::~MappedFile() {
#ifndef _WIN32
  if (!mapping_.empty()) ::munmap(const_cast<char*>(mapping_.data()), mapping_.size());
#endif
}

}  // namespace kinscope
