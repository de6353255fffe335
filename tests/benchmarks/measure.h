#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/missing.h"

namespace kinscope::bench {

using Answers = std::vector<double>;

struct Measurement {
  double seconds = kMissing;
  Answers answers;
  double cpuSeconds = kMissing;  // of all threads
  double peakBytes = kMissing;   // resident, of the whole process
};

// Runs `work` that many times, and gives the median times and the last answers. The peak includes
// what the process holds already, such as the input.
Measurement measure(int runs, const std::function<Answers()>& work);

// The same for a program, from its start to its exit. `read` finds the answers in what it prints.
Measurement measureProgram(int runs, const std::vector<std::string>& command,
                           const std::function<Answers(const std::string&)>& read);

// The kinscope program of this build.
std::string kinscopeProgram();

// A peer's script finds `arguments` in `args`, and ends by calling report(seconds, answers). In R
// the seconds may be NA, and the whole process is then timed.
Measurement runR(std::string_view script, const std::vector<std::string>& arguments = {});
Measurement runPython(std::string_view script, const std::vector<std::string>& arguments = {});

}  // namespace kinscope::bench
