#pragma once

#include <cstddef>
#include <vector>

namespace kinscope {

// Asks the system for huge pages, where it has them and the memory is large enough to gain.
void adviseHugePages(void* memory, std::size_t bytes);

// An empty vector with room for so many. With ordinary pages, first touching a register's column
// takes longer than computing it.
template <typename T>
std::vector<T> largeReserve(std::size_t size) {
  std::vector<T> values;
  values.reserve(size);
  adviseHugePages(values.data(), size * sizeof(T));
  return values;
}

// As the constructor of a vector.
template <typename T>
std::vector<T> largeArray(std::size_t size, const T& fill = {}) {
  std::vector<T> values = largeReserve<T>(size);
  values.resize(size, fill);
  return values;
}

}  // namespace kinscope
