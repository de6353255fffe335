#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>

#include "core/base/progress.h"
#include "core/options/option.h"
#include "core/project/data_set.h"

namespace kinscope {

// Turns one data set's recipe into its table. It returns the very same table for as long as the
// recipe, the file and the tables it draws on are unchanged, and a changed step repeats only
// itself and those after it.
class DataLoader {
 public:
  // How to get what a data set can draw on.
  struct Upstream {
    Inputs::DataSets dataSet;
    std::function<TablePtr(const ResultSource&)> result;
  };

  TablePtr load(const DataSet& data, const Upstream& upstream, Progress& progress);

 private:
  struct FileStamp {
    std::filesystem::file_time_type modified;
    std::uintmax_t size = 0;
    bool operator==(const FileStamp&) const = default;
  };

  struct DoneStep {
    Step step;
    TablePtr before;
    TablePtr other;
    TablePtr after;
  };

  TablePtr loadSource(const DataSet& data, const Upstream& upstream, Progress& progress);

  decltype(DataSet::source) source_;
  FileStamp stamp_;
  TablePtr sourceTable_;

  std::vector<DoneStep> done_;  // each on the result of the one before
};

}  // namespace kinscope
