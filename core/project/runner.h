#pragma once

#include <map>
#include <memory>
#include <string>

#include "core/project/analysis_names.h"
#include "core/project/column_index.h"
#include "core/project/data_loader.h"
#include "core/project/gatekeeper.h"
#include "core/project/project.h"
#include "core/report/report.h"
#include "core/study/study_runner.h"

namespace kinscope {

// What disclosure control made of an analysis. None of it may leave the program, but for the review
// in the checker's file.
struct Screening {
  DisclosureRules rules;
  std::string wholeMessage;
  std::shared_ptr<const Report> wholeReport;
  Review review;
};

// How an analysis ended. With disclosure rules, its message and its report obey them.
struct Outcome {
  enum class Status { Ok, Incomplete, Failed };
  Status status = Status::Failed;
  std::string message;                         // unless it is Ok
  std::shared_ptr<const Report> report;        // if it is Ok
  std::shared_ptr<const Screening> screening;  // if there are rules

  // Whole, and so only for the screen.
  const std::string& messageToShow() const { return screening ? screening->wholeMessage : message; }
};

// For the screen: it does not obey disclosure rules.
struct DataOutcome {
  TablePtr table;  // null if it failed
  std::string message;
  Preparation preparation;

  bool operator==(const DataOutcome&) const = default;
};

// Loads a project's data sets and runs its analyses, for the window, the command line and the
// tests alike. It remembers tables and reports, so asking again after a change repeats only the
// work that the change touched. One thread at a time may use it. Only Cancelled escapes.
class Runner {
 public:
  DataOutcome load(const Project& project, const std::string& name, Progress& progress);
  Outcome run(const Project& project, const std::string& id, Progress& progress);
  // A sentence about a data set that has been loaded, as it may leave under the project's rules.
  std::string releasable(const Project& project, const std::string& text);
  // With the labels of the tables that it has loaded so far.
  AnalysisNames names(const Project& project) const;
  // Loads each data set that it is asked about. This runner and `progress` must outlive it.
  SourceColumns sourceColumns(Progress& progress);

 private:
  class Request;

  struct AnalysisState {
    std::string kind;
    Study study;
    std::vector<Variant> variants;
    bool keepsInfluence = false;  // since its estimates are combined with others
    std::optional<DisclosureRules> rules;
    // All that builds on the analysis gets one of these, and so only what the rules let pass.
    std::shared_ptr<const Report> report, unrounded;
    std::shared_ptr<const Screening> screening;
    std::map<std::string, TablePtr> tables;  // of the report, as data
    StudyRunner runs;
    // For each value of a varied parameter, and the tables that they started from.
    std::vector<std::shared_ptr<Runner>> sweeps;
    std::vector<NamedData> sweptFrom;
  };

  std::map<std::string, DataLoader> loaders_;
  std::map<std::string, AnalysisState> analyses_;
  Gatekeeper gatekeeper_;
};

}  // namespace kinscope
