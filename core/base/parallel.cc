#include "core/base/parallel.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <future>

namespace kinscope {

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& task) {
  if (count == 1) return task(0);
#ifdef __SANITIZE_THREAD__
  // ThreadSanitizer cannot see TBB's own synchronisation, so it gets plain threads.
  std::atomic<std::size_t> next = 0;
  const auto drain = [&] {
    for (std::size_t index = 0; (index = next.fetch_add(1, std::memory_order_relaxed)) < count;) {
      task(index);
    }
  };
  std::future<void> other = std::async(std::launch::async, drain);
  drain();
  return other.get();
#endif
  // With a shared context, an exception in a sibling of the caller would make this loop return
  // early, and the caller would go on to read slots that were never filled.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::parallel_for(std::size_t{0}, count, task, context);
}

void withThreads(int threads, const std::function<void()>& work) {
  tbb::task_arena(threads).execute(work);
}

Chunks::Chunks(std::size_t size, std::size_t smallest, std::size_t most)
    : size_(size), count_(std::clamp<std::size_t>(size / smallest, 1, most)) {}

}  // namespace kinscope
