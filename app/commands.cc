#include "app/commands.h"

#include <set>

#include "app/printer.h"
#include "app/progress_printer.h"
#include "core/analyses/catalog.h"
#include "core/analyses/option_help.h"
#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/project/checker_file.h"
#include "core/project/project_file.h"
#include "core/project/result_json.h"
#include "core/report/text_writer.h"
#include "ui/common/resources.h"
#include "ui/publish/project_export.h"

namespace kinscope::app {
namespace {

void printResult(const AnalysisResult& result, const Output& output, Printer& printer) {
  if (!result.outcome.report) {
    Printer::complain(result.entry.id + ": " + result.outcome.message);
  } else if (!output.json) {
    const std::string heading = result.entry.id + ": " + result.entry.title;
    printer.print(fmt::format("{}\n{}\n{}\n", heading, std::string(characterCount(heading), '='),
                              plainText(*result.outcome.report)));
  }
}

void writeFolder(const ProjectResults& results, const std::filesystem::path& folder) {
  const FolderCheck check(folder);
  ui::exportFolder(results, folder);
  const std::size_t strangers = results.disclosure ? check.strangers().size() : 0;
  if (strangers == 0) return;
  Printer::complain(
      fmt::format("The folder also holds {} that disclosure control has not seen; see {}.",
                  counted(strangers, "older file"), kCheckerFileName));
}

int runAndPrint(const Project& project, const Output& output) {
  Runner runner;
  Progress progress;
  Printer printer;
  std::set<std::string> failures;
  ProjectResults results;
  try {
    const ProgressPrinter bar(progress);
    results = runProject(project, runner, progress, [&](const AnalysisResult& result) {
      printResult(result, output, printer);
      if (!result.outcome.report) failures.insert(result.outcome.message);
      if (printer.readerHasLeft() && !output.folder) throw Cancelled();
    });
  } catch (const Cancelled&) {
    return failures.empty() ? kSuccess : kSomethingFailed;
  }
  for (const DataResult& data : results.data) {
    if (!data.outcome.table && failures.insert(data.outcome.message).second) {
      Printer::complain(data.outcome.message);
    }
  }
  if (output.json) printer.print(resultJson(results.analyses));
  try {
    if (output.folder) writeFolder(results, *output.folder);
  } catch (const Error& error) {
    Printer::complain(error.what());
    return kSomethingFailed;
  }
  return printer.reportFailure() || !failures.empty() ? kSomethingFailed : kSuccess;
}

void printOptions(const OptionSet& options) {
  for (const auto& row : optionsTable(options).rows) {
    const std::string& fallback = row[3].key();
    fmt::print("\n{}", wrapped(row[2].key() + (fallback.empty() ? ""
                                               : fallback.starts_with("required")
                                                   ? "; " + fallback
                                                   : "; default: " + fallback),
                               "  " + row[0].key() + ": "));
    fmt::print("{}", wrapped(row[1].key() + ". " + row[4].key(), "      "));
  }
}

}  // namespace

int runCommand(const std::filesystem::path& project, const Output& output) {
  Project loaded = loadProject(project, ui::resourceFolder());
  if (loaded.title.empty()) loaded.title = pathText(project.stem());
  return runAndPrint(loaded, output);
}

int describeCommand(const std::filesystem::path& dataFile, const Output& output) {
  Project project;
  const std::string name =
      project.add(DataSet{.name = pathText(dataFile.stem()),
                          .source = FileSource{std::filesystem::absolute(dataFile)}});
  project.add(AnalysisEntry{.kind = "describe", .options = {{"data", name}}});
  return runAndPrint(project, output);
}

int helpCommand(const std::string& kind) {
  if (kind.empty()) {
    fmt::print("{}\nAnalyses:\n", usageText());
    for (const auto& analysis : catalog().analyses) {
      fmt::print("  {:22}{}\n", analysis->description().kind, analysis->description().question);
    }
    fmt::print("\nSimulated data sets:\n");
    for (const auto& simulator : catalog().simulators) {
      fmt::print("  {:22}{}\n", simulator->description().kind, simulator->description().title);
    }
  } else if (const Simulator* simulator = catalog().findSimulator(kind)) {
    const Simulator::Description& about = simulator->description();
    fmt::print("{}: {}\n{}", kind, about.title, wrapped(about.help));
    if (!about.tables.empty()) fmt::print("Tables: {}.\n", listed(keywordNames(about.tables)));
    printOptions(simulator->options());
  } else {
    const Analysis& analysis = catalog().analysis(kind);
    const Analysis::Description& about = analysis.description();
    fmt::print("{}: {}\n{}\n", kind, about.question, about.method);
    printOptions(analysis.options());
    const Takes& takes = about.takes;
    fmt::print("\nBeside its options it takes the keys {}vary{}.\n",
               takes.subgroups ? "where, split, " : "", takes.resampling ? ", resample" : "");
  }
  return kSuccess;
}

std::string usageText() {
  return R"(Usage:
  kinscope [FILE]                            open the window, on a project or a data file
  kinscope run PROJECT [--json] [--out DIR]  run every analysis; DIR gets figures, tables and a report
  kinscope describe DATAFILE [--json]        show how a file is read
  kinscope help [KIND]                       list the analyses, or the options of one
  kinscope --version
)";
}

}  // namespace kinscope::app
