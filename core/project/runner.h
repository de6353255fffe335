#pragma once

#include <map>
#include <memory>
#include <string>

#include "core/project/column_index.h"
#include "core/project/data_loader.h"
#include "core/project/project.h"
#include "core/report/report.h"
#include "core/study/study_runner.h"

namespace kinscope {

// How an analysis ended.
struct Outcome {
  enum class Status { Ok, Incomplete, Failed };
  Status status = Status::Failed;
  std::string message;                   // unless it is Ok
  std::shared_ptr<const Report> report;  // if it is Ok
};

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
  // Loads each data set that it is asked about. This runner and `progress` must outlive it.
  SourceColumns sourceColumns(Progress& progress);

 private:
  class Request;

  struct AnalysisState {
    std::string kind;
    Study study;
    std::vector<Variant> variants;
    bool keepsInfluence = false;  // since its estimates are combined with others
    std::shared_ptr<const Report> report;
    std::map<std::string, TablePtr> tables;  // of the report, as data
    StudyRunner runs;
    // For each value of a varied parameter, and the tables that they started from.
    std::vector<std::shared_ptr<Runner>> sweeps;
    std::vector<NamedData> sweptFrom;
  };

  std::map<std::string, DataLoader> loaders_;
  std::map<std::string, AnalysisState> analyses_;
};

}  // namespace kinscope
