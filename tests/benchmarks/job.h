#pragma once

#include <fmt/core.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "tests/benchmarks/measure.h"

// A job is one file, NAME_job.cc, that ends with `const bool kNameAdded = addJob({...});`.
namespace kinscope::bench {

struct Setting {
  std::size_t scale = 1;         // multiplies the job's size
  std::filesystem::path folder;  // for data files; the jobs of a run share it

  // Peers that take many seconds at the usual size run only at that size.
  bool runsSlowPeers() const { return scale == 1; }
};

struct Comparison {
  std::string size;  // "2,000,000 rows"
  Measurement ours;
  std::optional<Measurement> peer;
  std::optional<double> mostBytes;  // the target for our peak memory, if there is one
};

struct Job {
  std::string name;  // on the command line
  std::string title;
  std::string peer;
  double targetRatio = 1;  // the peer's time over ours
  // Each of our answers must be within this of the peer's, relative to it where it exceeds 1.
  double tolerance = 1e-9;
  std::function<Comparison(const Setting&)> run;
};

bool addJob(Job job);

}  // namespace kinscope::bench
