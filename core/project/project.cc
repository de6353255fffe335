#include "core/project/project.h"

#include <algorithm>
#include <utility>

#include "core/analyses/catalog.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {

std::string AnalysisEntry::displayTitle() const {
  if (!title.empty()) return title;
  const Analysis* analysis = catalog().findAnalysis(kind);
  return analysis == nullptr ? id : analysis->description().question;
}

FigureStyle AnalysisEntry::styleOf(const std::string& figure) const {
  const auto style = figures.find(figure);
  return style == figures.end() ? FigureStyle() : style->second;
}

const DataSet* Project::findData(std::string_view name) const {
  for (const DataSet& set : data) {
    if (set.name == name) return &set;
  }
  return nullptr;
}

DataSet* Project::findData(std::string_view name) {
  return const_cast<DataSet*>(std::as_const(*this).findData(name));
}

const AnalysisEntry* Project::findAnalysis(std::string_view id) const {
  for (const AnalysisEntry& analysis : analyses) {
    if (analysis.id == id) return &analysis;
  }
  return nullptr;
}

AnalysisEntry* Project::findAnalysis(std::string_view id) {
  return const_cast<AnalysisEntry*>(std::as_const(*this).findAnalysis(id));
}

std::vector<std::string> Project::dataNames() const {
  std::vector<std::string> names;
  names.reserve(data.size());
  for (const DataSet& set : data) names.push_back(set.name);
  return names;
}

std::vector<std::string> Project::analysisIds() const {
  std::vector<std::string> ids;
  ids.reserve(analyses.size());
  for (const AnalysisEntry& analysis : analyses) ids.push_back(analysis.id);
  return ids;
}

std::string Project::add(DataSet set) {
  set.name = unusedName(set.name.empty() ? "data" : set.name, dataNames());
  return data.emplace_back(std::move(set)).name;
}

std::string Project::add(AnalysisEntry analysis) {
  analysis.id = unusedName(analysis.id.empty() ? analysis.kind : analysis.id, analysisIds());
  return analyses.emplace_back(std::move(analysis)).id;
}

void Project::renameData(const std::string& from, const std::string& to) {
  if (from == to) return;
  if (trimmed(to).empty()) throw Error("A data set needs a name.");
  if (findData(to) != nullptr) throw Error("There is a data set {} already.", inQuotes(to));
  const auto renamed = [old = from, &to](const std::string& name) {
    return name == old ? to : name;
  };
  for (DataSet& set : data) {
    set = mapDataNames(set, renamed);
    set.name = renamed(set.name);
  }
  for (AnalysisEntry& entry : analyses) {
    if (const Analysis* analysis = catalog().findAnalysis(entry.kind)) {
      entry.options = mapDataNames(analysis->options(), entry.options, renamed);
    }
  }
  for (LessonStep& step : lesson) {
    if (!step.sliders) continue;
    for (LessonSlider& slider : *step.sliders) {
      std::transform(slider.data.begin(), slider.data.end(), slider.data.begin(), renamed);
    }
  }
}

}  // namespace kinscope
