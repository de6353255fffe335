#include "core/base/large_array.h"

#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace kinscope {

void adviseHugePages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
  constexpr std::size_t kPage = 4096;
  if (bytes < (4 << 20)) return;
  const std::size_t skip = kPage - reinterpret_cast<std::uintptr_t>(memory) % kPage;
  ::madvise(static_cast<char*>(memory) + skip, bytes - skip, MADV_HUGEPAGE);
#endif
}

}  // namespace kinscope
