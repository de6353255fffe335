#include "core/project/renaming.h"

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/project/analysis_names.h"
#include "core/project/typed_edits.h"

namespace kinscope {
namespace {

// The column that `stage` adds must take `name` too. If it cannot, `refusal` says why.
struct TiedName {
  DataStage stage;
  std::string name;
  std::string refusal;
};

// After such a step, a name may rightly pass to another column: income = mean(income).
bool removesColumns(const Step& step) {
  return std::holds_alternative<CollapseOptions>(step) ||
         std::holds_alternative<LongOptions>(step) || std::holds_alternative<WideOptions>(step) ||
         std::holds_alternative<DropOptions>(step);
}

// Rewrites the references in `after`, which is `before` with some stages edited. It pairs each
// column of the one with its successor in the other, and takes the items from the sources on, so
// that a step is rewritten before anything asks for its columns.
class NameCarrier : ReferenceVisitor {
 public:
  NameCarrier(const Project& before, Project& after, const std::set<DataStage>& edited,
              const SourceColumns& sources)
      : before_(before),
        after_(after),
        edited_(edited),
        old_(before, sources),
        new_(after, [this, sources](const Project& project, const std::string& name) {
          const bool result = std::holds_alternative<ResultSource>(project.findData(name)->source);
          if (!sources) return std::optional<std::vector<std::string>>();
          return result ? sources(project, name) : sources(before_, oldStage({name}).data);
        }) {}

  void run() {
    for (const DataStage& stage : edited_) {
      const std::vector<Step> steps = after_.findData(stage.data)->allSteps();
      reshaped_ |= stage.steps > 0 && removesColumns(steps[stage.steps - 1]);
      waiting_.insert(ProjectItem::data(stage.data));
      waiting_.merge(dependentsOf(after_, ProjectItem::data(stage.data)));
    }
    while (!waiting_.empty()) carry(ProjectItem(*waiting_.begin()));
  }

 private:
  void carry(const ProjectItem& item) {
    if (waiting_.erase(item) == 0) return;
    for (const Dependency& link : links_) {
      if (link.user == item) carry(link.used);
    }
    user_ = names_.describe(item);
    visitReferences(after_, item, *this);
    if (item.kind != ProjectItem::Kind::Data) return;
    for (std::size_t steps = 1; steps <= after_.findData(item.name)->stepCount(); ++steps) {
      if (!edited_.contains({item.name, steps})) checkStep({item.name, steps});
    }
  }

  bool column(std::string& name, const std::vector<DataStage>& tables, ColumnUse use) override {
    if (use == ColumnUse::Replaces) return followReplaced(name, tables.front());
    std::string wanted = name;
    bool found = false;
    for (const DataStage& table : tables) {
      const KnownColumn* old = old_.at(oldStage(table)).find(name);
      const KnownColumn* next = old != nullptr ? successorAt(*old, table) : nullptr;
      if (next != nullptr && !means(name, next, table)) wanted = next->name;
      if (old != nullptr && next == nullptr && !reshaped_ && new_.at(table).find(name)) {
        refuseTaken(name);
      }
      found |= old != nullptr;
    }
    for (const DataStage& table : tables) {
      const KnownColumn* old = old_.at(oldStage(table)).find(name);
      const KnownColumn* next = old != nullptr ? successorAt(*old, table) : nullptr;
      if (next != nullptr && !means(wanted, next, table)) tie(*old, wanted);
    }
    name = wanted;
    return found;
  }

  // A step that went on replacing a column does so under the new name.
  bool followReplaced(std::string& name, const DataStage& input) {
    const KnownColumn* old = old_.at(oldStage(input)).find(name);
    if (old == nullptr || old->name != name) return false;
    const KnownColumn* next = successorOf(*old);
    if (next != nullptr && !edited_.contains({input.data, input.steps + 1})) name = next->name;
    return true;
  }

  // What no reference shows: the new names are free, a stub still takes its columns, and an append
  // still matches its own.
  void checkStep(const DataStage& stage) {
    const StageColumns& old = old_.at(oldStage(stage));
    if (old.clash.empty() && !new_.at(stage).clash.empty()) refuseTaken(new_.at(stage).clash);
    for (const KnownColumn& joined : old.added()) {
      if (!joined.parts.empty()) checkStub(joined);
      if (joined.continued == nullptr) continue;
      const KnownColumn* own = successorAt(*joined.continued, {stage.data, stage.steps - 1});
      const KnownColumn* next = successorOf(joined);
      if (own == nullptr || next == nullptr || next->continues(own)) continue;
      if (own->name != joined.name) tie(*joined.source, own->name);
      tie(*joined.continued, next->name);
    }
  }

  void checkStub(const KnownColumn& old) {
    const KnownColumn* stub = successorOf(old);
    if (stub == nullptr || reshaped_) return;
    const auto namesOf = [](const KnownColumn& one) {
      std::set<std::string> names;
      for (const KnownColumn* part : one.parts) names.insert(part->name);
      return names;
    };
    if (namesOf(old) == namesOf(*stub)) return;
    throw Error("The stub {} in {} would take other columns. Choose another name.",
                inQuotes(old.name), user_);
  }

  bool means(const std::string& name, const KnownColumn* column, const DataStage& table) {
    const KnownColumn* found = new_.at(table).find(name);
    return found != nullptr && found->continues(column);
  }

  // Throws an Error if another column has taken its place by then.
  const KnownColumn* successorAt(const KnownColumn& old, const DataStage& table) {
    const KnownColumn* next = successorOf(old);
    if (next == nullptr || means(next->name, next, table)) return next;
    if (!reshaped_ || !new_.at(table).hasRemoved(*next)) refuseTaken(next->name);
    return nullptr;
  }

  // Null if the edit has dropped it.
  const KnownColumn* successorOf(const KnownColumn& old) {
    if (old.stem != nullptr) {
      const KnownColumn* stem = successorOf(*old.stem);
      return stem != nullptr ? stem->member(old.suffix()) : nullptr;
    }
    const DataStage stage = newStage(old.stage);
    const std::vector<KnownColumn>& added = new_.at(stage).added();
    if (stage.steps == 0) {
      const std::vector<KnownColumn>& were = old_.at(old.stage).added();
      return were.size() == added.size() ? &added[&old - were.data()]
                                         : new_.at(stage).find(old.name);
    }
    const KnownColumn* source = old.source != nullptr ? successorOf(*old.source) : nullptr;
    for (const KnownColumn& next : added) {
      if (source != nullptr && next.source != nullptr && next.source->continues(source))
        return &next;
    }
    if (source != nullptr && !edited_.contains(stage) && !reshaped_) refuseTaken(source->name);
    return counterpart(old, old_.at(old.stage).added(), added);
  }

  // Among those that a step makes alike: the one of the same name, or else the one that has the
  // same place and a new name.
  static const KnownColumn* counterpart(const KnownColumn& old,
                                        const std::vector<KnownColumn>& before,
                                        const std::vector<KnownColumn>& after) {
    const auto alike = [&](const std::vector<KnownColumn>& columns) {
      std::vector<const KnownColumn*> found;
      for (const KnownColumn& one : columns) {
        if (one.from == old.from) found.push_back(&one);
      }
      return found;
    };
    const std::vector<const KnownColumn*> were = alike(before), are = alike(after);
    if (const auto same = std::ranges::find(are, old.name, &KnownColumn::name); same != are.end()) {
      return *same;
    }
    if (were.size() != are.size()) return nullptr;
    const KnownColumn* next = are[std::ranges::find(were, &old) - were.begin()];
    return std::ranges::count(were, next->name, &KnownColumn::name) == 0 ? next : nullptr;
  }

  [[noreturn]] void refuseTaken(const std::string& name) const {
    throw Error("Two columns would be named {}, and {} needs both. Choose another name.",
                inQuotes(name), user_);
  }

  [[noreturn]] void tie(const KnownColumn& old, const std::string& name) const {
    const KnownColumn* first = &old;
    while (first->source != nullptr && first->from == old.name) first = first->source;
    throw TiedName{
        newStage(first->stage), name,
        fmt::format("The name {} must stay, since {} finds a column of {} by it too, and that one "
                    "is not computed, so it cannot be renamed along.",
                    inQuotes(old.name), user_, inQuotes(old.stage.data))};
  }

  // A data set keeps its position, if not its name.
  static DataStage moved(DataStage stage, const Project& from, const Project& to) {
    if (const DataSet* data = from.findData(stage.data)) {
      stage.data = to.data[data - from.data.data()].name;
    }
    return stage;
  }
  DataStage oldStage(const DataStage& stage) const { return moved(stage, after_, before_); }
  DataStage newStage(const DataStage& stage) const { return moved(stage, before_, after_); }

  const Project& before_;
  Project& after_;
  const std::set<DataStage>& edited_;
  ColumnIndex old_, new_;
  const std::vector<Dependency> links_ = dependencies(after_);
  bool reshaped_ = false;  // an edited step removes columns
  std::set<ProjectItem> waiting_;
  const AnalysisNames names_{before_};
  std::string user_;  // the item being rewritten, in words
};

Project withNamesCarried(const Project& before, Project edited, std::set<DataStage> stages,
                         const SourceColumns& sources) {
  for (;;) {
    try {
      Project after = edited;
      NameCarrier(before, after, stages, sources).run();
      return after;
    } catch (const TiedName& tied) {
      DataSet& data = *edited.findData(tied.stage.data);
      std::vector<Step> steps = data.allSteps();
      auto* computed = tied.stage.steps == 0
                           ? nullptr
                           : std::get_if<ComputedColumn>(&steps[tied.stage.steps - 1]);
      if (computed == nullptr || !stages.insert(tied.stage).second) throw Error(tied.refusal);
      computed->name = tied.name;
      data.setAllSteps(std::move(steps));
    }
  }
}

bool reachesAMerge(const Project& project, const std::string& data) {
  const std::set<ProjectItem> users = dependentsOf(project, ProjectItem::data(data));
  for (const DataSet& set : project.data) {
    for (const Step& step : set.steps) {
      if (std::holds_alternative<MergeOptions>(step) && users.contains(ProjectItem::data(set.name)))
        return true;
    }
  }
  return false;
}

bool replacesAColumn(const Project& project, const std::string& data, const Step& step,
                     const SourceColumns& sources) {
  const auto* computed = std::get_if<ComputedColumn>(&step);
  ColumnIndex index(project, sources);
  const KnownColumn* known = computed != nullptr ? index.at({data}).find(computed->name) : nullptr;
  return known != nullptr && known->name == computed->name;
}

// All in a step that decides the names of its columns.
Step namingPart(Step step) {
  if (auto* computed = std::get_if<ComputedColumn>(&step)) *computed = {computed->name};
  if (auto* filter = std::get_if<RowFilter>(&step)) *filter = {};
  if (auto* sort = std::get_if<SortOptions>(&step)) *sort = {};
  if (auto* edit = std::get_if<ColumnEdit>(&step)) *edit = {edit->column, edit->name};
  if (auto* collapse = std::get_if<CollapseOptions>(&step)) {
    for (ComputedColumn& column : collapse->columns) column = {column.name};
  }
  return step;
}

void changeSteps(Project& project, const std::string& data,
                 const std::function<void(std::vector<Step>&)>& change) {
  std::vector<Step> steps = project.findData(data)->allSteps();
  change(steps);
  project.findData(data)->setAllSteps(std::move(steps));
}

// What no reference guards: a column that nothing uses yet, and the replicate weights.
void requireFreeName(const Project& project, const std::string& data, const ColumnEdit& old,
                     const ColumnEdit& edit, const SourceColumns& sources) {
  const std::string& from = old.name.empty() ? old.column : old.name;
  const std::string& to = edit.name.empty() ? edit.column : edit.name;
  if (from == to) return;
  ColumnIndex index(project, sources);
  if (asciiLower(from) != asciiLower(to) && index.at({data}).findListed(to) != nullptr) {
    throw Error("There is a column {} already. Choose another name.", inQuotes(to));
  }
  const auto& replicates = project.findData(data)->design.replicates;
  const auto isReplicate = [&](const std::string& name) {
    return replicates &&
           !replicateColumns(Table({Column::numeric(name, {})}), replicates->prefix).empty();
  };
  if (isReplicate(from) != isReplicate(to)) {
    throw Error("The design finds its replicate weights by names like {}. Choose another name.",
                inQuotes(isReplicate(from) ? from : to));
  }
}

// Gives the column its old name back everywhere, if the step renames one. Returns the new name.
std::string undoRename(Project& project, const std::string& data, std::size_t position,
                       const SourceColumns& sources) {
  Step step = project.findData(data)->allSteps().at(position);
  auto* edit = std::get_if<ColumnEdit>(&step);
  if (edit == nullptr) return {};
  std::string name = std::exchange(edit->name, {});
  replaceStep(project, data, position, step, sources);
  return name;
}

}  // namespace

void renameData(Project& project, const std::string& from, const std::string& to,
                const SourceColumns& sources) {
  if (from == to) return;
  if (trimmed(to).empty()) throw Error("A data set needs a name.");
  if (project.findData(to) != nullptr) throw Error("There is a data set {} already.", inQuotes(to));
  for (const Dependency& link : dependencies(project)) {
    if (link.used != ProjectItem::data(to)) continue;
    throw Error(
        "There was another data set {}, to which {} still refers. Choose other data for that "
        "first, or another name.",
        inQuotes(to), AnalysisNames(project).describe(link.user));
  }
  struct Renamer : ReferenceVisitor {
    void data(std::string& name) override {
      if (name == from) name = to;
    }
    std::string from, to;
  } renamer;
  renamer.from = from;
  renamer.to = to;
  Project edited = project;
  for (const ProjectItem& item : project.items()) visitReferences(edited, item, renamer);
  for (DataSet& data : edited.data) renamer.data(data.name);
  edited.retired.erase(ProjectItem::data(to));
  edited.retired.insert(ProjectItem::data(from));

  // A merge puts the data set's name after the names that are taken.
  std::set<DataStage> merges;
  for (const DataSet& data : edited.data) {
    for (std::size_t i = 0; i < data.steps.size(); ++i) {
      const auto* merge = std::get_if<MergeOptions>(&data.steps[i]);
      if (merge != nullptr && merge->otherName == to) merges.insert({data.name, i + 1});
    }
  }
  project = withNamesCarried(project, std::move(edited), std::move(merges), sources);
}

void addStep(Project& project, const std::string& data, const Step& step,
             const SourceColumns& sources) {
  Project edited = project;
  std::vector<Step> steps = project.findData(data)->allSteps();
  if (const auto* edit = std::get_if<ColumnEdit>(&step)) {
    changeSteps(edited, data, [&](auto& all) { all.emplace_back(ColumnEdit{edit->column}); });
    replaceStep(edited, data, steps.size(), step, sources);
    project = std::move(edited);
    return;
  }
  steps.push_back(step);
  edited.findData(data)->setAllSteps(steps);
  const bool addsNames = !std::holds_alternative<RowFilter>(step) && !removesColumns(step) &&
                         reachesAMerge(project, data) &&
                         !replacesAColumn(project, data, step, sources);
  project = addsNames ? withNamesCarried(project, edited, {{data, steps.size()}}, sources) : edited;
}

void replaceStep(Project& project, const std::string& data, std::size_t position, const Step& step,
                 const SourceColumns& sources) {
  std::vector<Step> steps = project.findData(data)->allSteps();
  const Step old = std::exchange(steps.at(position), step);
  if (old == step) return;
  if (const auto* edit = std::get_if<ColumnEdit>(&step)) {
    requireFreeName(project, data, std::get<ColumnEdit>(old), *edit, sources);
  }
  Project edited = project;
  edited.findData(data)->setAllSteps(std::move(steps));
  project = namingPart(old) == namingPart(step)
                ? edited
                : withNamesCarried(project, edited, {{data, position + 1}}, sources);
}

void removeStep(Project& project, const std::string& data, std::size_t position,
                const SourceColumns& sources) {
  undoRename(project, data, position, sources);
  changeSteps(project, data, [&](auto& steps) { steps.erase(steps.begin() + position); });
}

void swapSteps(Project& project, const std::string& data, std::size_t position,
               const SourceColumns& sources) {
  Project edited = project;
  const std::string second = undoRename(edited, data, position + 1, sources);
  const std::string first = undoRename(edited, data, position, sources);
  changeSteps(edited, data, [&](auto& steps) { std::swap(steps[position], steps[position + 1]); });
  for (const auto& [place, name] : {std::pair(position, second), {position + 1, first}}) {
    if (name.empty()) continue;
    ColumnEdit edit = std::get<ColumnEdit>(edited.findData(data)->steps.at(place));
    edit.name = name;
    replaceStep(edited, data, place, edit, sources);
  }
  project = std::move(edited);
}

std::size_t openColumnEdit(Project& project, const std::string& data, const std::string& column,
                           const SourceColumns& sources) {
  const std::vector<Step> steps = project.findData(data)->allSteps();
  ColumnIndex index(project, sources);
  const KnownColumn* known = index.at({data}).find(column);
  std::size_t position = known != nullptr ? known->stage.steps : steps.size();
  // Only the data tell whether a column has passed a spread, or its name came back after it.
  const auto isWide = [](const Step& step) { return std::holds_alternative<WideOptions>(step); };
  const auto joins = [](const Step& step) { return otherDataName(step) != nullptr; };
  const auto wide = std::find_if(steps.begin() + position, steps.end(), isWide);
  if (std::any_of(wide, steps.end(), joins)) {
    position = steps.size();
  } else if (known && position > 0 && std::holds_alternative<ColumnEdit>(steps[position - 1])) {
    return position - 1;
  }
  while (position < steps.size() && std::holds_alternative<ColumnEdit>(steps[position])) ++position;
  changeSteps(project, data,
              [&](auto& all) { all.insert(all.begin() + position, ColumnEdit{column}); });
  return position;
}

void renameColumnOfTyped(Project& project, const std::string& data, std::size_t column,
                         const std::string& name, const SourceColumns& sources) {
  Project edited = project;
  renameTypedColumn(std::get<TypedSource>(edited.findData(data)->source), column, name);
  project = withNamesCarried(project, std::move(edited), {{data, 0}}, sources);
}

}  // namespace kinscope
