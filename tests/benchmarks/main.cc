#include <fmt/core.h>

#include <QApplication>
#include <QProcess>
#include <QTemporaryDir>
#include <algorithm>
#include <cmath>
#include <thread>

#include "core/base/allocator.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "tests/benchmarks/job.h"
#include "ui/shell/application.h"

namespace kinscope::bench {
namespace {

constexpr const char* kRowOnly = "--row-only";  // followed by the folder of the data files

std::vector<Job>& allJobs() {
  static std::vector<Job> jobs;
  return jobs;
}

std::string timeText(double seconds) {
  if (isMissing(seconds)) return "–";
  return seconds < 0.9995 ? fmt::format("{:.3g} ms", 1000 * seconds)
                          : fmt::format("{:.3g} s", seconds);
}

std::string memoryText(double bytes) {
  return isMissing(bytes) ? "–" : withCommas(std::llround(bytes / 1e6)) + " MB";
}

// Infinite if an answer is lacking.
double largestDifference(const Answers& ours, const Answers& theirs) {
  if (ours.empty() || ours.size() != theirs.size()) return kInfinity;
  double largest = 0;
  for (std::size_t i = 0; i < ours.size(); ++i) {
    const double difference = std::abs(ours[i] - theirs[i]) / std::max(1.0, std::abs(theirs[i]));
    largest = std::max(largest, isMissing(difference) ? kInfinity : difference);
  }
  return largest;
}

// Prints the job's row, and says whether the answers agree.
bool runJob(const Job& job, const Setting& setting) {
  const Comparison found = job.run(setting);
  const Measurement& ours = found.ours;
  const Measurement peer = found.peer.value_or(Measurement());
  const double ratio = peer.seconds / ours.seconds;
  const double difference = found.peer ? largestDifference(ours.answers, peer.answers) : 0;
  const bool agree = difference <= job.tolerance;
  const auto verdict = [](bool met) { return met ? "met" : "**missed**"; };
  std::vector<std::string> targets;
  if (found.peer) {
    targets.push_back(
        fmt::format("{:.3g}×: {}", job.targetRatio, verdict(ratio >= job.targetRatio)));
  }
  if (found.mostBytes) {
    targets.push_back(fmt::format("{}: {}", memoryText(*found.mostBytes),
                                  verdict(ours.peakBytes <= *found.mostBytes)));
  }
  fmt::print("| {} | {} | {} | {} | {} | {} | {} | {} | {} | {} | {} |\n", job.title, found.size,
             timeText(ours.seconds), timeText(ours.cpuSeconds), memoryText(ours.peakBytes),
             found.peer ? job.peer : "Not run", timeText(peer.seconds), memoryText(peer.peakBytes),
             found.peer ? fmt::format("{:.{}f}×", ratio, ratio < 10 ? 2 : 0) : "–",
             targets.empty() ? "–" : join(targets, "; "),
             found.peer ? fmt::format("{:.0e}{}", difference, agree ? "" : " **disagree**") : "–");
  return agree;
}

// Memory that one job leaves with the allocator would count against the next.
bool runJobApart(const Job& job, const Setting& setting) {
  return QProcess::execute(QCoreApplication::applicationFilePath(),
                           {job.name.c_str(), "--scale", QString::number(setting.scale), kRowOnly,
                            setting.folder.c_str()}) == 0;
}

int runJobs(const std::vector<std::string>& arguments, Setting setting) {
  std::vector<Job>& jobs = allJobs();
  std::sort(jobs.begin(), jobs.end(), [](const Job& a, const Job& b) { return a.name < b.name; });
  std::vector<Job> chosen;
  bool rowOnly = false;
  for (auto word = arguments.begin(); word != arguments.end(); ++word) {
    const auto job =
        std::find_if(jobs.begin(), jobs.end(), [&](const Job& one) { return one.name == *word; });
    const double scale = word + 1 != arguments.end() ? parseNumber(word[1]).value_or(0) : 0;
    if (job != jobs.end()) {
      chosen.push_back(*job);
    } else if (*word == "--scale" && scale >= 1 && scale <= 10 && scale == std::floor(scale)) {
      setting.scale = static_cast<std::size_t>(scale);
      ++word;
    } else if (*word == kRowOnly && word + 1 != arguments.end()) {
      rowOnly = true;
      setting.folder = *++word;
    } else {
      fmt::print(stderr, "usage: ./dev bench [JOB...] [--scale 1 to 10]\n");
      for (const Job& one : jobs) fmt::print(stderr, "  {:<22}{}\n", one.name, one.title);
      return 2;
    }
  }
  if (!rowOnly) {
    fmt::print(
        "Cores: {}. Scale: {}.\n\n"
        "| Job | Size | Time | CPU | Memory | Peer | Its time | Its memory | Ratio | Target | "
        "Answers differ by |\n| --- | --- | --: | --: | --: | --- | --: | --: | --: | --- | --: "
        "|\n",
        std::thread::hardware_concurrency(), setting.scale);
  }
  bool sound = true;
  for (const Job& job : chosen.empty() ? jobs : chosen) {
    std::fflush(stdout);
    try {
      sound = (rowOnly ? runJob : runJobApart)(job, setting) && sound;
    } catch (const std::exception& error) {
      fmt::print(stderr, "{}: {}\n", job.name, error.what());
      sound = false;
    }
  }
  return sound ? 0 : 1;
}

}  // namespace

bool addJob(Job job) {
  allJobs().push_back(std::move(job));
  return true;
}

}  // namespace kinscope::bench

int main(int argc, char** argv) {
  kinscope::keepFreedMemory();
  // Neither a display nor the user's own settings are touched.
  const QTemporaryDir scratch;
  qputenv("QT_QPA_PLATFORM", "offscreen");
  for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"}) {
    qputenv(variable, scratch.path().toLocal8Bit());
  }
  qInstallMessageHandler([](QtMsgType type, const QMessageLogContext&, const QString& message) {
    if (type != QtWarningMsg) fmt::print(stderr, "{}\n", message.toStdString());
  });
  const QApplication application(argc, argv);
  kinscope::ui::prepareApplication();
  return kinscope::bench::runJobs({argv + 1, argv + argc},
                                  {.folder = scratch.path().toStdString()});
}
