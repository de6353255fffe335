#include "core/project/analysis_names.h"

#include <algorithm>

#include "core/analyses/catalog.h"
#include "core/base/text.h"
#include "core/formula/estimate_calls.h"
#include "core/project/analysis_content.h"

namespace kinscope {
namespace {

using Setting = AnalysisContent::Setting;

// Projects of earlier releases hold titles such as "What is in the data? (copy) (copy)", which
// nobody typed.
bool hasOwnTitle(const AnalysisEntry& entry) {
  constexpr std::string_view kCopy = " (copy)";
  std::string_view title = entry.title;
  if (!title.ends_with(kCopy)) return !title.empty();
  while (title.ends_with(kCopy)) title.remove_suffix(kCopy.size());
  const Analysis* kind = catalog().findAnalysis(entry.kind);
  return kind == nullptr || title != kind->description().question;
}

// One that it cites is named without those that it cites in turn, so a circle ends.
AnalysisContent contentOf(const Project& project, const AnalysisEntry& entry,
                          const Inputs::DataSets& loaded) {
  const auto cite = [&](const std::string& id) -> std::string {
    const AnalysisEntry* other = project.findAnalysis(id);
    if (other == nullptr) return "a missing analysis";
    if (hasOwnTitle(*other)) return inQuotes(other->title);
    const auto unnamed = [](const std::string&) { return "other analyses"; };
    return inQuotes(AnalysisContent(project, *other, loaded, unnamed).name());
  };
  return {project, entry, loaded, cite};
}

// An analysis that names itself.
struct Namesake {
  const AnalysisEntry* entry;
  AnalysisContent content;
  std::string name;

  // Null if it does not apply here.
  const Setting* like(const Setting& other) const {
    const auto found = std::ranges::find_if(content.settings(), [&](const Setting& own) {
      return own.option == other.option && own.record == other.record;
    });
    return found == content.settings().end() ? nullptr : &*found;
  }
  TreeValue::List itemsOf(const Setting& other) const {
    const Setting* own = like(other);
    return own != nullptr ? own->value.items() : TreeValue::List();
  }
};
using Namesakes = std::vector<Namesake*>;

// What `one` says of a setting in which it differs from some of `all`. A default needs no words,
// and nor do the items of a list that all have.
std::string qualifier(const Namesake& one, const Setting& differing, const Namesakes& all) {
  const Setting* setting = one.like(differing);
  if (setting == nullptr || setting->value == setting->option->fallback()) return {};
  const std::string label = withinSentence(setting->option->about().label);
  if (const bool* flag = setting->value.flag()) return label + (*flag ? ": on" : ": off");
  std::vector<std::string> words = setting->words;
  std::erase_if(words, [&](const std::string& word) {
    return std::ranges::all_of(all, [&](const Namesake* other) {
      const Setting* theirs = other->like(differing);
      return theirs != nullptr && std::ranges::count(theirs->words, word) > 0;
    });
  });
  if (words.empty()) return {};
  const std::string values = listed(words, "and", 3);
  if (one.content.mentions(*setting)) return "with " + values;
  return setting->path == "data" ? "in " + values : label + ": " + values;
}

// Divides each group by `key`. Where that divides it, each member's name gets its `words`.
template <typename Key, typename Words>
void divide(std::vector<Namesakes>& groups, Key key, Words words) {
  std::vector<Namesakes> divided;
  for (const Namesakes& group : groups) {
    std::vector<Namesakes> parts;
    for (Namesake* one : group) {
      const auto same = [&](const Namesakes& part) { return key(*part.front()) == key(*one); };
      const auto part = std::ranges::find_if(parts, same);
      (part == parts.end() ? parts.emplace_back() : *part).push_back(one);
    }
    for (Namesake* one : parts.size() > 1 ? group : Namesakes()) {
      if (const std::string more = words(*one, group); !more.empty()) one->name += ", " + more;
    }
    std::ranges::copy_if(parts, std::back_inserter(divided),
                         [](const Namesakes& part) { return part.size() > 1; });
  }
  groups = std::move(divided);
}

// Goes through the options in the order of the form, until each stands alone.
void tellApart(const Namesakes& all) {
  std::vector<Namesakes> groups = {all};
  for (const Namesake* any : all) {
    for (const Setting& setting : any->content.settings()) {
      if (groups.empty()) return;
      const auto earlier = std::ranges::find_if(all, [&](auto* one) { return one->like(setting); });
      if (*earlier != any) continue;
      divide(
          groups, [&](const Namesake& one) { return one.itemsOf(setting); },
          [&](const Namesake& one, const Namesakes& group) {
            return qualifier(one, setting, group);
          });
    }
  }
  const auto draws = [](const Namesake& one, const auto&...) {
    const std::optional<Bootstrap>& resample = one.entry->study.resample;
    return resample ? counted(resample->draws, "bootstrap draw") : "";
  };
  divide(groups, draws, draws);
  const auto variants = [](const Namesake& one, const auto&...) {
    const std::optional<Variation>& vary = one.entry->study.vary;
    return vary ? counted(vary->values.size(), "variant") : "";
  };
  divide(groups, variants, variants);
}

std::string withAnalysesReplaced(const std::string& formula,
                                 const std::map<std::string, std::string>& replacements) {
  try {
    return replaceEstimateCalls(formula, [&](EstimateName name) {
      const auto found = replacements.find(name.analysis);
      if (found != replacements.end()) name.analysis = found->second;
      return name.call();
    });
  } catch (const FormulaError&) {
    return formula;
  }
}

}  // namespace

AnalysisNames::AnalysisNames(const Project& project, const Inputs::DataSets& loaded) {
  std::vector<Namesake> untitled;
  for (const AnalysisEntry& entry : project.analyses) {
    if (hasOwnTitle(entry)) {
      add(entry.id, entry.title);
    } else {
      const AnalysisContent content = contentOf(project, entry, loaded);
      untitled.push_back({&entry, content, content.name()});
    }
  }
  // Namesakes are found without the files' labels, so that reading one analysis's data does not
  // change the name of another.
  std::map<std::string, Namesakes> byName;
  for (Namesake& one : untitled) {
    byName[loaded ? contentOf(project, *one.entry, {}).name() : one.name].push_back(&one);
  }
  for (const auto& [name, namesakes] : byName) {
    if (namesakes.size() > 1) tellApart(namesakes);
  }
  for (const Namesake& one : untitled) add(one.entry->id, one.name);
  for (const ProjectItem& item : project.retired) {
    if (item.kind == ProjectItem::Kind::Analysis && !project.has(item)) {
      add(item.name, "A removed analysis");
    }
  }
}

void AnalysisNames::add(const std::string& id, const std::string& wanted) {
  std::string name = wanted;
  for (int copy = 2; !ids_.try_emplace(name, id).second; ++copy) {
    name = fmt::format("{} ({})", wanted, copy);
  }
  names_[id] = name;
}

std::string AnalysisNames::of(const std::string& id) const {
  const auto found = names_.find(id);
  return found == names_.end() ? id : found->second;
}

std::string AnalysisNames::describe(const ProjectItem& item) const {
  if (item.kind == ProjectItem::Kind::Lesson) return "the lesson";
  return item.kind == ProjectItem::Kind::Data ? "the data set " + inQuotes(item.name)
                                              : "the analysis " + inQuotes(of(item.name));
}

std::string AnalysisNames::withNames(const std::string& formula) const {
  return withAnalysesReplaced(formula, names_);
}

std::string AnalysisNames::withIds(const std::string& formula) const {
  return withAnalysesReplaced(formula, ids_);
}

}  // namespace kinscope
