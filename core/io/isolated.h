#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "core/base/progress.h"

namespace kinscope {

// Runs work in a process of its own and reads what it sends, so that a library which crashes or
// hangs on a damaged file takes nothing else with it. The work sees a copy of this process with no
// other thread, so it must not use parallelFor(). On Windows it runs in this process.
class Isolated {
 public:
  using Send = std::function<void(const void* bytes, std::size_t size)>;

  Isolated(const std::function<void(const Send&)>& work, const Progress& progress);
  ~Isolated();
  Isolated(const Isolated&) = delete;
  Isolated& operator=(const Isolated&) = delete;

  // Waits for the next bytes. Throws an Error if the work has ended or has long been silent.
  void receive(void* bytes, std::size_t size);

 private:
  std::size_t receiveSome(char* bytes, std::size_t most);

  const Progress& progress_;
  int process_ = -1;
  int pipe_ = -1;
  std::string buffer_;
  std::size_t used_ = 0;
};

}  // namespace kinscope
