#pragma once

namespace kinscope {

// Asks the processor to fetch memory that will soon be read, where the compiler has a way to.
inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

}  // namespace kinscope
