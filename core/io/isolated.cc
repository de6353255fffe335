#include "core/io/isolated.h"

#include <algorithm>
#include <cerrno>
#include <csignal>

#include "core/base/error.h"

#ifndef _WIN32
#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace kinscope {

void Isolated::receive(void* bytes, std::size_t size) {
  constexpr std::size_t kBuffered = 1 << 16;
  for (char* next = static_cast<char*>(bytes); size > 0;) {
    if (used_ == buffer_.size()) {
      buffer_.resize(kBuffered);
      buffer_.resize(receiveSome(buffer_.data(), kBuffered));
      used_ = 0;
    }
    if (buffer_.empty()) {
      throw Error("The file is damaged: its reader stopped. Save or copy the file again.");
    }
    const std::size_t count = buffer_.copy(next, size, used_);
    used_ += count;
    next += count;
    size -= count;
  }
}

#ifdef _WIN32

Isolated::Isolated(const std::function<void(const Send&)>& work, const Progress& progress)
    : progress_(progress) {
  work([&](const void* bytes, std::size_t size) {
    buffer_.append(static_cast<const char*>(bytes), size);
  });
}

Isolated::~Isolated() = default;

std::size_t Isolated::receiveSome(char*, std::size_t) { return 0; }

#else

namespace {

[[noreturn]] void runChild(const std::function<void(const Isolated::Send&)>& work, int pipe) {
  // A crash must neither run the parent's handlers nor leave confidential data in a core file.
  for (const int number : {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGPIPE, SIGTERM, SIGINT}) {
    std::signal(number, SIG_DFL);
  }
  const rlimit none{};
  ::setrlimit(RLIMIT_CORE, &none);
  try {
    work([&](const void* bytes, std::size_t size) {
      for (const char* next = static_cast<const char*>(bytes); size > 0;) {
        const ssize_t count = ::write(pipe, next, size);
        if (count < 0 && errno == EINTR) continue;
        if (count < 0) ::_exit(1);
        next += count;
        size -= count;
      }
    });
  } catch (...) {
    ::_exit(1);
  }
  ::_exit(0);
}

// Throws an Error if the process has ended for a cause that is not in the file's contents.
void explainEnd(int process) {
  siginfo_t end{};
  if (::waitid(P_PID, process, &end, WEXITED | WNOWAIT) != 0 || end.si_code == CLD_EXITED) return;
  if (end.si_status == SIGBUS) {
    throw Error("Its end could not be reached. Check its drive or network connection.");
  }
  if (end.si_status == SIGKILL) {
    throw Error("The system ended the reader, most likely at a memory limit. Load fewer columns.");
  }
}

}  // namespace

Isolated::Isolated(const std::function<void(const Send&)>& work, const Progress& progress)
    : progress_(progress) {
  int ends[2];
  if (::pipe(ends) != 0) throw Error("Too many files are open. Close some and try again.");
  for (const int end : ends) ::fcntl(end, F_SETFD, FD_CLOEXEC);
  process_ = ::fork();
  ::close(ends[process_ == 0 ? 0 : 1]);
  if (process_ == 0) runChild(work, ends[1]);
  pipe_ = ends[0];
  if (process_ > 0) return;
  ::close(pipe_);
  throw Error("The system cannot start the reader. Close other programs and try again.");
}

Isolated::~Isolated() {
  ::close(pipe_);
  ::kill(process_, SIGKILL);
  while (::waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::size_t Isolated::receiveSome(char* bytes, std::size_t most) {
  constexpr int kTickMilliseconds = 50;
  constexpr int kPatienceMilliseconds = 30'000;
  for (int waited = 0; waited < kPatienceMilliseconds; waited += kTickMilliseconds) {
    progress_.check();
    pollfd watched{.fd = pipe_, .events = POLLIN};
    if (::poll(&watched, 1, kTickMilliseconds) <= 0) continue;
    const ssize_t count = ::read(pipe_, bytes, most);
    if (count == 0) explainEnd(process_);
    if (count >= 0 || errno != EINTR) return std::max<ssize_t>(count, 0);
  }
  throw Error(
      "Nothing more could be read for {} seconds. Its drive or network may have stalled, or the "
      "file may be damaged.",
      kPatienceMilliseconds / 1000);
}

#endif

}  // namespace kinscope
