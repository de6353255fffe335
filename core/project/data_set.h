#pragma once

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

#include "core/base/tree_value.h"
#include "core/data/survey.h"
#include "core/io/read_options.h"
#include "core/prepare/step.h"

namespace kinscope {

struct FileSource {
  std::filesystem::path path;  // absolute; the project file holds it relative to itself
  ReadOptions options;
  bool operator==(const FileSource&) const = default;
};

// A table of an analysis's report.
struct ResultSource {
  std::string analysis;
  std::string table;
  bool operator==(const ResultSource&) const = default;
};

struct SimulationSource {
  std::string kind;
  std::string table;  // empty for the first or only one
  Fields options;
  bool operator==(const SimulationSource&) const = default;
};

// A small table that the project itself holds, such as published moments. Never microdata.
struct TypedSource {
  static constexpr std::size_t kMostRows = 1000;
  std::vector<std::string> columns;
  std::vector<std::vector<std::string>> rows;  // as typed; a column of numbers becomes numeric
  bool operator==(const TypedSource&) const = default;
};

// The recipe of a data set: where it comes from and how it is prepared.
struct DataSet {
  std::string name;
  std::variant<FileSource, ResultSource, SimulationSource, TypedSource> source;
  // In this order. Most data sets need only the last two.
  std::vector<Step> steps;
  std::vector<ComputedColumn> computed;
  std::string filter;
  FormulaParameters parameters;
  SurveyDesign design;  // of the rows that are left

  // The steps, the computed columns and the filter as one list, and back.
  std::vector<Step> allSteps() const;
  void setAllSteps(std::vector<Step> all);
  std::size_t stepCount() const;

  bool operator==(const DataSet&) const = default;
};

}  // namespace kinscope
