#pragma once

#include <cstdint>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace kinscope {

// Page faults are a third of the time that a large file takes; huge pages save most of them.
template <typename T>
void allocateColumn(std::vector<T>& values, std::size_t size, T value = T()) {
  values.reserve(size);
#ifdef __linux__
  constexpr std::size_t kPage = 4096;
  if (size * sizeof(T) >= (4 << 20)) {
    const std::size_t skip = kPage - reinterpret_cast<std::uintptr_t>(values.data()) % kPage;
    ::madvise(reinterpret_cast<char*>(values.data()) + skip, size * sizeof(T) - skip,
              MADV_HUGEPAGE);
  }
#endif
  values.resize(size, value);
}

}  // namespace kinscope
