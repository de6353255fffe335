#include "core/project/checker_file.h"

#include <fmt/core.h>

#include <cmath>

#include "core/base/atomic_file.h"
#include "core/base/text.h"
#include "core/base/version.h"
#include "core/report/text_writer.h"

namespace kinscope {
namespace {

// Each output of an analysis, the fewest people behind it, and what was withheld of it.
ReportTable reviewTable(const Review& review, const DisclosureRules& rules) {
  ReportTable table{.name = "review",
                    .columns = {{"output", "Output"},
                                {"fewest", "Smallest count", Format::count()},
                                {"fewest_released", "Smallest released", Format::count()},
                                {"df", rules.minDegrees ? "df" : "", Format::count()},
                                {"dominance", rules.dominance ? "Top two, %" : "", Format::count()},
                                {"withheld", "Withheld"}}};
  const auto known = [](double number) { return std::isfinite(number) ? number : kMissing; };
  for (const Finding& finding : review.findings) {
    const bool prose = finding.output == Finding::Output::Remarks;
    if (prose && finding.withheld.empty()) continue;
    table.add({finding.title(), known(finding.fewest), known(finding.fewestReleased),
               known(finding.fewestDegrees),
               finding.dominance > 0 ? std::round(100 * finding.dominance) : kMissing,
               finding.withheld.empty() ? "nothing" : finding.withheldText(rules)});
  }
  return table;
}

}  // namespace

std::string checkerText(const ProjectResults& results, const std::vector<std::string>& strangers) {
  constexpr const char* kMark = "NOT FOR RELEASE\n";
  const DisclosureRules& rules = results.disclosure.value();
  std::vector<std::string> blocks = {
      kMark,
      wrapped(fmt::format("This file is for the person who checks the output of {}. It holds small "
                          "counts. Made with Kinscope {}.",
                          results.title.empty() ? "this project" : inQuotes(results.title),
                          version())),
      wrapped(
          "The rules are " + rules.summary() +
          ". A count is of distinct people, unweighted; a dash means that no person's data are "
          "declared to stand behind the output. Kinscope judges one output at a time. It cannot "
          "see what overlapping tables reveal together, or what was typed into titles, notes "
          "and formulas.")};
  if (!strangers.empty()) {
    blocks.push_back(wrapped("This export did not write or check these files in its folder: " +
                                 listed(strangers, "and", 200) + ".",
                             "Warning: "));
  }
  for (const AnalysisResult& result : results.analyses) {
    const std::string heading = result.entry.id + ": " + result.entry.title;
    if (!result.outcome.report) {
      blocks.push_back(heading + "\n" + wrapped("It did not run. " + result.outcome.message));
      continue;
    }
    ReportTable table = reviewTable(result.outcome.screening->review, rules);
    table.title = heading;
    blocks.push_back(plainText(table));
  }
  blocks.emplace_back(kMark);
  return join(blocks, "\n");
}

FolderCheck::FolderCheck(std::filesystem::path folder)
    : folder_(std::move(folder)), before_(stamps()) {}

FolderCheck::Stamps FolderCheck::stamps() const {
  Stamps all;
  std::error_code failure;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, failure)) {
    all[pathText(entry.path().filename())] = entry.last_write_time(failure);
  }
  all.erase(kCheckerFileName);
  return all;
}

std::vector<std::string> FolderCheck::strangers() const {
  std::vector<std::string> names;
  for (const auto& [name, time] : stamps()) {
    if (before_.contains(name) && before_.at(name) == time) names.push_back(name);
  }
  return names;
}

void FolderCheck::writeCheckerFile(const ProjectResults& results) const {
  if (results.disclosure)
    writeAtomically(folder_ / kCheckerFileName, checkerText(results, strangers()));
}

}  // namespace kinscope
