#include "core/io/mapped_file.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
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

// Smaller files are copied: that is as fast.
constexpr std::size_t kSmallestMapped = 16'000'000;

#ifdef _WIN32
std::string_view mapWhole(const std::filesystem::path&, std::size_t) { return {}; }
void unmapWhole(std::string_view) {}
bool hasFaulted(std::string_view) { return false; }
#else
// An I/O error raises SIGBUS, and so does reading past the end of a file that another program has
// shortened. The handler puts zeros in the file's place, and marks the mapping.
struct GuardedMapping {
  std::atomic<char*> begin = nullptr;
  std::atomic<std::size_t> size = 0;
  std::atomic<bool> faulted = false;
};
std::array<GuardedMapping, 16> guardedMappings;
struct sigaction formerBusHandler;

void onBusError(int signal, siginfo_t* fault, void*) {
  const auto* address = static_cast<const char*>(fault->si_addr);
  for (GuardedMapping& mapping : guardedMappings) {
    char* const begin = mapping.begin;
    const std::size_t size = mapping.size;
    if (begin == nullptr || address < begin || address >= begin + size) continue;
    mapping.faulted = true;
    constexpr int kZeros = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED;
    if (::mmap(begin, size, PROT_READ, kZeros, -1, 0) != MAP_FAILED) return;
  }
  ::sigaction(signal, &formerBusHandler, nullptr);  // the fault repeats, and goes there
}

bool installBusHandler() {
  struct sigaction action {};
  action.sa_sigaction = onBusError;
  action.sa_flags = SA_SIGINFO;
  struct sigaction current {};
  if (::sigaction(SIGBUS, &action, &current) != 0) return false;
  if (current.sa_sigaction != onBusError) formerBusHandler = current;
  return true;
}

// Empty if the file cannot be mapped safely.
std::string_view mapWhole(const std::filesystem::path& file, std::size_t size) {
  if (!installBusHandler()) return {};
  const int descriptor = ::open(file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return {};
  void* address = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  ::close(descriptor);
  if (address == MAP_FAILED) return {};
  for (GuardedMapping& mapping : guardedMappings) {
    char* vacant = nullptr;
    if (!mapping.begin.compare_exchange_strong(vacant, static_cast<char*>(address))) continue;
    mapping.faulted = false;
    mapping.size = size;
    return {static_cast<const char*>(address), size};
  }
  ::munmap(address, size);
  return {};
}

void unmapWhole(std::string_view bytes) {
  for (GuardedMapping& mapping : guardedMappings) {
    if (mapping.begin != bytes.data()) continue;
    mapping.size = 0;
    mapping.begin = nullptr;
  }
  ::munmap(const_cast<char*>(bytes.data()), bytes.size());
}

bool hasFaulted(std::string_view bytes) {
  return std::any_of(guardedMappings.begin(), guardedMappings.end(),
                     [&](const GuardedMapping& mapping) {
                       return mapping.begin == bytes.data() && mapping.faulted;
                     });
}
#endif

}  // namespace

MappedFile::MappedFile(const std::filesystem::path& file) {
  const std::string name = "“" + pathText(file) + "”";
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

bool MappedFile::intact() const { return mapping_.empty() || !hasFaulted(mapping_); }

MappedFile::~MappedFile() {
  if (!mapping_.empty()) unmapWhole(mapping_);
}

}  // namespace kinscope
