#pragma once

#include <cstddef>
#include <functional>

namespace kinscope {

// Calls task(0) ... task(count - 1) on all cores, and rethrows the first exception. To get the same
// numbers at any thread count, let each task write its own slot and combine the slots in order.
void parallelFor(std::size_t count, const std::function<void(std::size_t)>& task);

// Runs `work` with at most `threads` threads in its parallel loops.
void withThreads(int threads, const std::function<void()>& work);

// A division of [0, size) into consecutive pieces that depends on `size` alone.
class Chunks {
 public:
  explicit Chunks(std::size_t size, std::size_t smallest = 16384, std::size_t most = 64);

  std::size_t count() const { return count_; }
  std::size_t begin(std::size_t chunk) const { return size_ * chunk / count_; }
  std::size_t end(std::size_t chunk) const { return begin(chunk + 1); }

 private:
  std::size_t size_;
  std::size_t count_;
};

}  // namespace kinscope
