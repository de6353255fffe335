#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "core/disclosure/rules.h"
#include "core/project/data_set.h"
#include "core/project/lesson.h"
#include "core/project/report_settings.h"
#include "core/report/figure_style.h"
#include "core/study/study.h"

namespace kinscope {

struct AnalysisEntry {
  std::string id;  // for programs and files; people never see it
  std::string kind;
  std::string title;  // the user's own; if empty, it names itself (see AnalysisNames)
  std::string note;   // the user's remarks, shown above the results
  Fields options;
  std::map<std::string, FigureStyle> figures;
  Study study;
  // Its parts in the project's report, if they are not the usual ones; see report_parts.h.
  std::optional<std::vector<std::string>> reported;

  FigureStyle styleOf(const std::string& figure) const;
  bool operator==(const AnalysisEntry&) const = default;
};

// A data set by its name, an analysis by its id, or the lesson.
struct ProjectItem {
  enum class Kind { Lesson, Data, Analysis };
  Kind kind = Kind::Lesson;
  std::string name;

  static ProjectItem data(std::string name) { return {Kind::Data, std::move(name)}; }
  static ProjectItem analysis(std::string id) { return {Kind::Analysis, std::move(id)}; }
  auto operator<=>(const ProjectItem&) const = default;  // NOLINT(modernize-use-nullptr)
};

// All that a .kinscope file holds. It is a small value with no data in it, so an undo step or a
// background run simply takes a copy.
struct Project {
  std::string title;
  std::string description;
  std::vector<DataSet> data;
  std::vector<AnalysisEntry> analyses;
  std::vector<LessonStep> lesson;
  // The items that it once had. add() never gives their names again.
  std::set<ProjectItem> retired;
  std::optional<ReportSettings> report;  // until one is chosen, the report is a full one
  std::optional<DisclosureRules> disclosure;

  // Each is null if there is none.
  const DataSet* findData(std::string_view name) const;
  DataSet* findData(std::string_view name);
  const AnalysisEntry* findAnalysis(std::string_view id) const;
  AnalysisEntry* findAnalysis(std::string_view id);

  std::vector<std::string> dataNames() const;
  std::vector<std::string> analysisIds() const;
  std::vector<ProjectItem> items() const;
  bool has(const ProjectItem& item) const;

  // Each adds the item and returns its name or id, which gets a suffix if it is taken, was taken
  // once or is referred to.
  std::string add(DataSet set);
  std::string add(AnalysisEntry analysis);
  // References to the item stay as they are, and so are broken.
  void remove(const ProjectItem& item);

  bool operator==(const Project&) const = default;
};

}  // namespace kinscope
