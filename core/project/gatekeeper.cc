#include "core/project/gatekeeper.h"

#include "core/analyses/catalog.h"
#include "core/base/atomic_file.h"
#include "core/project/analysis_names.h"
#include "core/project/data_json.h"
#include "core/project/study_json.h"

namespace kinscope {
namespace {

void addAnalysisWords(Vocabulary& vocabulary, const AnalysisEntry& entry) {
  Fields study;
  writeStudy(entry.study, study);
  vocabulary.addSettings(TreeValue::List{entry.kind, entry.options, study});
  for (const char* key : {"where", "split", "vary", "resample", "Only rows where"}) {
    vocabulary.addName(key);
  }
  const Analysis* analysis = catalog().findAnalysis(entry.kind);
  if (analysis == nullptr) return;
  for (const Option* option : analysis->options().all()) {
    const About& about = option->about();
    vocabulary.addSettings(TreeValue::List{about.name, about.label, about.section,
                                           option->expects(), option->fallback()});
  }
}

void addRecipeWords(Vocabulary& vocabulary, DataSet data) {
  if (const auto* file = std::get_if<FileSource>(&data.source)) {
    vocabulary.addName(pathText(file->path));
    vocabulary.addName(pathText(file->path.filename()));
  }
  for (const Step& step : data.allSteps()) vocabulary.addName(stepTitle(step));
  if (std::holds_alternative<TypedSource>(data.source)) data.source = TypedSource();
  vocabulary.addSettings(writeDataSet(data, {}), false);
}

}  // namespace

TablePtr Gatekeeper::withPersonIds(const std::string& name, const TablePtr& table,
                                   const Project& project) {
  std::erase_if(identified_,
                [&](auto& one) { return !project.disclosure || !project.findData(one.first); });
  if (!project.disclosure || project.disclosure->personIds.empty()) return table;
  const std::vector<std::string>& ids = project.disclosure->personIds;
  Identified& known = identified_[name];
  if (known.before == table && known.ids == ids) return known.after;
  auto after = std::make_shared<Table>(*table);
  after->personIds.clear();
  for (const std::string& id : ids) {
    if (const Column* column = table->find(id)) after->personIds.push_back(*column);
  }
  if (after->personIds.empty() && !table->simulated &&
      std::holds_alternative<FileSource>(project.findData(name)->source)) {
    after->warnings.push_back(
        "It has none of the columns by which the disclosure rules tell people apart, so each row "
        "counts as one person.");
  }
  known = {table, ids, std::move(after)};
  return known.after;
}

std::shared_ptr<const RareLabels> Gatekeeper::rareLabelsOf(const TablePtr& table, int fewest) {
  std::erase_if(rare_, [&](const auto& one) { return one.first.expired() || fewest != fewest_; });
  fewest_ = fewest;
  std::shared_ptr<const RareLabels>& known = rare_[table];
  if (!known) known = std::make_shared<const RareLabels>(rareLabels(*table, fewest));
  return known;
}

Gate Gatekeeper::gateFor(const Project& project, const AnalysisEntry* entry,
                         const std::map<std::string, Preparation>& loaded) {
  const DisclosureRules& rules = project.disclosure.value();
  Vocabulary vocabulary;
  for (const ProjectItem& item : project.items()) vocabulary.addName(item.name);
  const AnalysisNames names(project, [&](const std::string& name) {
    const auto found = loaded.find(name);
    return found != loaded.end() ? found->second.lastTable() : nullptr;
  });
  for (const std::string& id : project.analysisIds()) vocabulary.addName(names.of(id));
  if (entry != nullptr) addAnalysisWords(vocabulary, *entry);
  for (const auto& [name, preparation] : loaded) {
    const DataSet& data = *project.findData(name);
    addRecipeWords(vocabulary, data);
    for (const auto& stage : preparation.stages) {
      for (const Column& column : stage.table->columns()) {
        vocabulary.addName(column.name());
        vocabulary.addName(column.title());
      }
    }
    if (preparation.stages.empty()) continue;
    if (std::holds_alternative<SimulationSource>(data.source)) {
      for (const std::string& note : preparation.stages.front().table->notes)
        vocabulary.addName(note);
    }
    if (!std::holds_alternative<FileSource>(data.source)) continue;
    vocabulary.addSecrets(rareLabelsOf(preparation.stages.front().table, rules.minCount));
    vocabulary.addSecrets(rareLabelsOf(preparation.stages.back().table, rules.minCount));
  }
  return {rules, std::move(vocabulary)};
}

}  // namespace kinscope
