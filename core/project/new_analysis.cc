#include "core/project/new_analysis.h"

#include <algorithm>

namespace kinscope {
namespace {

Fields guessedRoles(const OptionSet& options, const Table& table) {
  Fields values;
  for (const Option* option : options.all()) {
    const auto* records = dynamic_cast<const RecordsOptionBase*>(option);
    if (records != nullptr && records->spec().fewest > 0) {
      values.set(option->name(), TreeValue::List{guessedRoles(records->fields(), table)});
    }
    const auto* role = dynamic_cast<const VariablesOption*>(option);
    if (role == nullptr) continue;
    for (const std::string& guess : role->role().guesses) {
      const Column* column = table.find(guess);
      if (column == nullptr) continue;
      const TreeValue name = column->name();
      values.set(role->name(), role->isList() ? TreeValue(name.items()) : name);
      break;
    }
  }
  return values;
}

}  // namespace

AnalysisEntry newAnalysis(const Analysis& analysis, const std::string& data, const Table* table) {
  AnalysisEntry entry{.kind = analysis.description().kind, .options = analysis.startingOptions()};
  if (analysis.options().find("data") == nullptr || data.empty()) return entry;
  entry.options.set("data", data);
  const Fields guessed = table != nullptr ? guessedRoles(analysis.options(), *table) : Fields();
  for (const auto& role : guessed.entries()) entry.options.set(role.name, role.value);
  return entry;
}

std::string addFollowUp(Project& project, const std::string& id, const FollowUp& followUp) {
  const DataSet wanted{.name = followUp.table, .source = ResultSource{id, followUp.table}};
  const auto known =
      std::find_if(project.data.begin(), project.data.end(),
                   [&](const DataSet& data) { return data.source == wanted.source; });
  AnalysisEntry entry{
      .kind = followUp.kind,
      .options = {{"data", known != project.data.end() ? known->name : project.add(wanted)}}};
  for (const auto& option : followUp.options.entries())
    entry.options.set(option.name, option.value);
  return project.add(std::move(entry));
}

}  // namespace kinscope
