#pragma once

namespace kinscope {

// Asks the processor to fetch memory that will soon be read, where the compiler has a way to.
inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
  asm volatile("");  // or GCC drops a function that does nothing else
#endif
}

template <typename T>
void prefetch(const T* first, const T* last) {
  constexpr int kCacheLine = 64;
  const auto* end = reinterpret_cast<const char*>(last);
  for (const auto* at = reinterpret_cast<const char*>(first); at < end; at += kCacheLine)
    prefetch(at);
}

}  // namespace kinscope
