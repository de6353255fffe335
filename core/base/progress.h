#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <mutex>
#include <string>

namespace kinscope {

// Unwinds work that is no longer wanted. It is not an Error, so no handler of errors swallows it.
class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "Cancelled."; }
};

// The link between long work and whoever waits for it. Every member is safe from any thread.
class Progress {
 public:
  struct State {
    std::string task;
    double fraction = 0;
  };

  // For the worker. Each of these throws Cancelled once cancel() has been called.
  void begin(std::string task, std::size_t steps);
  void advance(std::size_t steps = 1);
  void check() const;

  // Work that repeats other work, such as the draws of a bootstrap. While it lasts, the progress of
  // what it repeats does not show.
  class Repeats {
   public:
    Repeats(Progress& progress, std::string task, std::size_t steps);
    Repeats(const Repeats&) = delete;
    Repeats& operator=(const Repeats&) = delete;
    ~Repeats() { --progress_.repeats_; }
    void advance() const;

   private:
    Progress& progress_;
    bool outermost_;
  };

  // For the observer.
  void cancel() { cancelled_ = true; }
  bool cancelled() const { return cancelled_; }
  State state() const;

 private:
  mutable std::mutex mutex_;
  std::string task_;
  std::size_t steps_ = 0;
  std::atomic<std::size_t> done_ = 0;
  std::atomic<int> repeats_ = 0;
  std::atomic<bool> cancelled_ = false;
};

}  // namespace kinscope
