#include "tests/benchmarks/measure.h"

#include <malloc.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "core/base/error.h"
#include "core/stats/summary.h"

namespace kinscope::bench {
namespace {

// Linux's high-water mark of resident memory, which a child inherits.
void resetPeak() {
  ::malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";
}

double peakBytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") continue;
  double kibibytes = 0;
  return status >> kibibytes ? 1024 * kibibytes : kMissing;
}

// `once` fills in all but the seconds.
Measurement medianOf(int runs, const std::function<Measurement()>& once) {
  resetPeak();
  Measurement last;
  std::vector<double> seconds, cpuSeconds;
  for (int run = 0; run < runs; ++run) {
    const auto start = std::chrono::steady_clock::now();
    last = once();
    seconds.push_back(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    cpuSeconds.push_back(last.cpuSeconds);
  }
  last.seconds = quantileOfSorted(sortedValues(seconds), 0.5);
  last.cpuSeconds = quantileOfSorted(sortedValues(cpuSeconds), 0.5);
  return last;
}

std::string outputOf(std::vector<std::string> command, rusage& usage) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);
  std::array<int, 2> ends{};
  if (::pipe(ends.data()) != 0) throw Error("There is no pipe for {}.", command[0]);
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  pid_t child = 0;
  int status = ::posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  ::close(ends[1]);
  std::string output;
  std::array<char, 4096> buffer{};
  for (ssize_t size = 0; (size = ::read(ends[0], buffer.data(), buffer.size())) > 0;) {
    output.append(buffer.data(), size);
  }
  ::close(ends[0]);
  if (status != 0) throw Error("{} cannot be started. Is it installed?", command[0]);
  if (::wait4(child, &status, 0, &usage) != child || status != 0) {
    throw Error("{} failed.", command[0]);
  }
  return output;
}

Answers numbersIn(const std::string& output) {
  std::istringstream words(output);
  Answers numbers;
  for (std::string word; words >> word;) {
    numbers.push_back(word == "NA" ? kMissing : std::stod(word));
  }
  if (numbers.empty()) throw Error("The peer did not call report().");
  return numbers;
}

Measurement runScript(std::vector<std::string> command, const std::vector<std::string>& arguments) {
  command.insert(command.end(), arguments.begin(), arguments.end());
  Measurement found = measureProgram(1, command, numbersIn);
  if (!isMissing(found.answers.front())) {
    found.seconds = found.answers.front();
    found.cpuSeconds = kMissing;
  }
  found.answers.erase(found.answers.begin());
  return found;
}

}  // namespace

Measurement measure(int runs, const std::function<Answers()>& work) {
  Measurement found = medianOf(runs, [&] {
    const std::clock_t start = std::clock();
    Measurement one{.answers = work()};
    one.cpuSeconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    return one;
  });
  found.peakBytes = peakBytes();
  return found;
}

Measurement measureProgram(int runs, const std::vector<std::string>& command,
                           const std::function<Answers(const std::string&)>& read) {
  return medianOf(runs, [&] {
    rusage usage{};
    Measurement one{.answers = read(outputOf(command, usage))};
    const auto seconds = [](const timeval& time) { return time.tv_sec + 1e-6 * time.tv_usec; };
    one.cpuSeconds = seconds(usage.ru_utime) + seconds(usage.ru_stime);
    one.peakBytes = 1024.0 * usage.ru_maxrss;
    return one;
  });
}

std::string kinscopeProgram() {
  return std::filesystem::read_symlink("/proc/self/exe").replace_filename("kinscope");
}

Measurement runR(std::string_view script, const std::vector<std::string>& arguments) {
  // Rscript's own -e mangles long scripts, so the text goes through the environment.
  constexpr const char* kStart =
      "args <- commandArgs(TRUE);"
      "report <- function(seconds, answers) cat(sprintf('%.17g', c(seconds, answers)));"
      "invisible(eval(parse(text = Sys.getenv('KINSCOPE_PEER'))))";
  ::setenv("KINSCOPE_PEER", std::string(script).c_str(), 1);
  return runScript({"Rscript", "-e", kStart}, arguments);
}

Measurement runPython(std::string_view script, const std::vector<std::string>& arguments) {
  const std::string start =
      "import sys\n"
      "args = sys.argv[1:]\n"
      "def report(seconds, answers): print(seconds, *map(float, answers))\n";
  // Debian's own interpreter, which is the one that sees python3-scipy.
  return runScript({"/usr/bin/python3", "-c", start + std::string(script)}, arguments);
}

}  // namespace kinscope::bench
