#include "core/project/analysis_content.h"

#include <algorithm>

#include "core/analyses/catalog.h"
#include "core/base/atomic_file.h"
#include "core/base/text.h"
#include "core/formula/estimate_calls.h"
#include "core/options/analyses_option.h"
#include "core/options/file_option.h"

namespace kinscope {
namespace {

template <typename Kind>
const Kind* optionAs(const Option* option) {
  return dynamic_cast<const Kind*>(option);
}

// A varied option counts as holding all that any of its variants holds.
Fields withVariants(const AnalysisEntry& entry) {
  Fields options = entry.options;
  const std::optional<Variation>& vary = entry.study.vary;
  if (!vary || vary->of != Variation::Of::Option) return options;
  TreeValue::List all;
  for (const TreeValue& value : vary->values) {
    for (const TreeValue& item : value.items()) {
      if (std::ranges::count(all, item) == 0) all.push_back(item);
    }
  }
  if (!all.empty()) options.set(vary->name, all.size() == 1 ? all.front() : all);
  return options;
}

std::string labelOf(const std::vector<Keyword>& keywords, const std::string& name) {
  const auto found = std::ranges::find(keywords, name, &Keyword::name);
  return found == keywords.end() ? name : withinSentence(found->label);
}

}  // namespace

AnalysisContent::AnalysisContent(const Project& project, const AnalysisEntry& entry,
                                 const Inputs::DataSets& loaded, Citation cite)
    : entry_(&entry), kind_(catalog().findAnalysis(entry.kind)), cite_(std::move(cite)) {
  if (kind_ == nullptr) return;
  const auto wordings = [&](const DataOption* data, const Inputs& inputs) {
    const DataSet* recipe = nullptr;
    try {
      if (data != nullptr) recipe = project.findData(data->dataName(inputs));
      return Wording(recipe, recipe != nullptr && loaded ? loaded(recipe->name) : nullptr);
    } catch (const Error&) {
      return Wording(recipe, nullptr);
    }
  };
  // Whether an option applies must not depend on what happens to be loaded.
  const Inputs inputs(kind_->options(), withVariants(entry),
                      [](const std::string&) -> TablePtr { throw Error("It is not loaded."); });
  wording_ = wordings(optionAs<DataOption>(kind_->options().find("data")), inputs);
  addSettings(inputs, "", 0, wordings);

  std::vector<std::string> patterns = kind_->description().names;
  if (patterns.empty()) patterns.push_back(fallbackPattern());
  const auto fits = std::ranges::find_if(patterns, [&](auto& one) { return !filled(one).empty(); });
  if (fits != patterns.end()) pattern_ = *fits;
}

void AnalysisContent::addSettings(const Inputs& inputs, const std::string& prefix,
                                  std::size_t record, const Wordings& wordings) {
  for (const Option* option : inputs.options().all()) {
    if (!option->applies(inputs)) continue;
    const TreeValue& given = inputs.given(*option);
    if (const auto* records = optionAs<RecordsOptionBase>(option)) {
      std::size_t position = 0;
      for (const TreeValue& item : given.items()) {
        if (item.fields() == nullptr) continue;
        addSettings({records->fields(), *item.fields(), inputs}, prefix + option->name() + ".",
                    ++position, wordings);
      }
      continue;
    }
    const auto* role = optionAs<VariablesOption>(option);
    Setting setting{prefix + option->name(), record, option,
                    inputs.has(*option) ? given : option->fallback()};
    if (inputs.has(*option) || optionAs<ChoiceOptionBase>(option) != nullptr) {
      setting.words =
          wordsOf(*option, setting.value, wordings(role ? &role->data() : nullptr, inputs));
    }
    settings_.push_back(std::move(setting));
  }
}

std::vector<std::string> AnalysisContent::wordsOf(const Option& option, const TreeValue& value,
                                                  const Wording& wording) const {
  const auto words = [&](const std::string& text) {
    if (optionAs<VariablesOption>(&option) != nullptr) return wording.term(text);
    if (optionAs<AnalysesOption>(&option) != nullptr) return cite_(text);
    if (const auto* list = optionAs<ChoiceOptionBase>(&option))
      return labelOf(list->keywords(), text);
    if (const auto* rule = optionAs<NumberOptionBase>(&option))
      return labelOf(rule->keywords(), text);
    if (optionAs<FileOption>(&option) != nullptr) return pathText(pathFromText(text).filename());
    if (optionAs<EstimatesFormulaOption>(&option) == nullptr) return text;
    try {
      return replaceEstimateCalls(text, [&](const EstimateName& name) {
        return wording.term(name.term) + (name.run.empty() ? "" : " (" + name.run + ")");
      });
    } catch (const FormulaError&) {
      return std::string();
    }
  };
  std::vector<std::string> all;
  if (const Fields* named = value.fields()) {
    for (const auto& one : named->entries()) all.push_back(one.name + " = " + one.value.display());
    return all;
  }
  for (const TreeValue& item : value.items()) all.push_back(words(item.display()));
  std::erase(all, "");
  return all;
}

std::string AnalysisContent::phrase(const std::string& path) const {
  std::vector<std::string> words;
  bool cites = false;
  for (const Setting& setting : settings_) {
    if (setting.path != path) continue;
    cites = optionAs<AnalysesOption>(setting.option) != nullptr;
    for (const std::string& one : setting.words) {
      if (std::ranges::count(words, one) == 0) words.push_back(one);
    }
  }
  if (cites) return listed(words, "and", 1);
  return words.size() > 3 ? words[0] + ", " + words[1] + " and others" : listed(words);
}

std::string AnalysisContent::filled(const std::string& pattern) const {
  std::string text;
  for (const std::string& piece : split(pattern, '{')) {
    const std::size_t end = piece.find('}');
    const std::string words = end == std::string::npos ? piece : phrase(piece.substr(0, end));
    if (end != std::string::npos && words.empty()) return {};
    text += end == std::string::npos ? piece : words + piece.substr(end + 1);
  }
  return text;
}

// The method and what it works on: the measured roles that it requires, or else any that it
// requires, or else the first analyses or data set that it names.
std::string AnalysisContent::fallbackPattern() const {
  std::vector<std::string> measured, required, sources;
  for (const Setting& setting : settings_) {
    const std::string place = "{" + setting.path + "}";
    const auto* role = optionAs<VariablesOption>(setting.option);
    if (setting.record > 1) continue;
    if (role != nullptr && role->role().fewest > 0) {
      (role->role().accepts == Accepts::Anything ? required : measured).push_back(place);
    } else if (sources.empty() &&
               (optionAs<AnalysesOption>(setting.option) || optionAs<DataOption>(setting.option))) {
      sources.push_back(place);
    }
  }
  const std::string subject = listed(!measured.empty()   ? measured
                                     : !required.empty() ? required
                                                         : sources);
  return kind_->description().method + (subject.empty() ? "" : ": " + subject);
}

bool AnalysisContent::mentions(const Setting& setting) const {
  return pattern_.find("{" + setting.path + "}") != std::string::npos;
}

std::string AnalysisContent::name() const {
  if (kind_ == nullptr) return "An analysis of the unknown kind " + inQuotes(entry_->kind);
  if (pattern_.empty()) return kind_->description().question;
  std::string name = filled(pattern_);
  if (name[0] >= 'a' && name[0] <= 'z') name[0] += 'A' - 'a';

  const Study& study = entry_->study;
  if (!trimmed(study.where).empty()) name += ", " + wording_.condition(study.where);
  std::vector<std::string> groups;
  groups.reserve(study.split.size());
  for (const std::string& column : study.split) groups.push_back(wording_.term(column));
  if (!groups.empty()) name += ", by " + listed(groups);
  if (!study.vary) return name;
  const Option* varied =
      study.vary->of == Variation::Of::Option ? kind_->options().find(study.vary->name) : nullptr;
  return name + ", varying " +
         (varied ? "the " + withinSentence(varied->about().label)
                 : Wording().term(study.vary->name));
}

}  // namespace kinscope
