#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "core/base/progress.h"
#include "core/formula/formula.h"
#include "core/io/file_stamp.h"
#include "core/options/option.h"
#include "core/project/data_set.h"

namespace kinscope {

// How far a data set's recipe got.
struct Preparation {
  struct Stage {
    TablePtr table;
    std::string report;  // of the step that made it

    bool operator==(const Stage&) const = default;
  };
  std::vector<Stage> stages;  // the source's table, then the table after each step that ran

  // Why the next stage failed, if it did.
  std::string problem;
  bool incomplete = false;           // it only lacks a setting
  std::optional<FormulaSpan> place;  // in the step's formula
  // Why the design or the parameters do not fit the last stage, if every step ran.
  std::string designProblem;

  // Null if not even the source was read.
  TablePtr lastTable() const { return stages.empty() ? nullptr : stages.back().table; }
  bool operator==(const Preparation&) const = default;
};

// Turns one data set's recipe into its table. It returns the very same table for as long as the
// recipe, the file, its codebook and the tables it draws on are unchanged, and a changed step
// repeats only itself and those after it.
class DataLoader {
 public:
  // How to get what a data set can draw on.
  struct Upstream {
    Inputs::DataSets dataSet;
    std::function<TablePtr(const ResultSource&)> result;
  };

  TablePtr load(const DataSet& data, const Upstream& upstream, Progress& progress);
  // Of the latest load().
  const Preparation& preparation() const { return preparation_; }

 private:
  struct DoneStep {
    Step step;
    TablePtr before;
    TablePtr other;
    FormulaParameters parameters;  // those that its formula may use
    Preparation::Stage after;
  };
  struct Finished {
    TablePtr before;
    FormulaParameters parameters;
    SurveyDesign design;
    TablePtr after;
  };

  TablePtr loadSource(const DataSet& data, const Upstream& upstream, Progress& progress);

  void runStep(const Step& step, const FormulaParameters& parameters, const Upstream& upstream,
               Progress& progress);
  TablePtr withDesign(const DataSet& data);

  Preparation preparation_;
  decltype(DataSet::source) source_;
  FileStamp stamp_;
  std::vector<FileStamp> codebookStamps_;
  TablePtr sourceTable_;

  std::vector<DoneStep> done_;  // each on the result of the one before
  Finished finished_;
};

}  // namespace kinscope
