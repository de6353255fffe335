#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/project/data_set.h"
#include "core/project/lesson.h"
#include "core/report/figure_style.h"

namespace kinscope {

struct AnalysisEntry {
  std::string id;
  std::string kind;
  std::string title;  // the user's own; empty for the kind's question
  std::string note;   // the user's remarks, shown above the results
  Fields options;
  std::map<std::string, FigureStyle> figures;

  std::string displayTitle() const;
  FigureStyle styleOf(const std::string& figure) const;
  bool operator==(const AnalysisEntry&) const = default;
};

// All that a .kinscope file holds. It is a small value with no data in it, so an undo step or a
// background run simply takes a copy.
struct Project {
  std::string title;
  std::string description;
  std::vector<DataSet> data;
  std::vector<AnalysisEntry> analyses;
  std::vector<LessonStep> lesson;

  // Each is null if there is none.
  const DataSet* findData(std::string_view name) const;
  DataSet* findData(std::string_view name);
  const AnalysisEntry* findAnalysis(std::string_view id) const;
  AnalysisEntry* findAnalysis(std::string_view id);

  std::vector<std::string> dataNames() const;
  std::vector<std::string> analysisIds() const;

  // Each adds the item, with a suffix on its name or id if that is taken, and returns the name.
  std::string add(DataSet set);
  std::string add(AnalysisEntry analysis);

  // Renames a data set and every reference to it. Throws an Error if the name is empty or taken.
  void renameData(const std::string& from, const std::string& to);

  bool operator==(const Project&) const = default;
};

}  // namespace kinscope
