#include "core/project/column_index.h"

#include <algorithm>

#include "core/base/overloaded.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

void addUnlessTaken(StageColumns& columns, KnownColumn column) {
  if (columns.findListed(column.name) == nullptr) return columns.add(std::move(column));
  columns.clash = column.name;
}

std::string spellingIn(const StageColumns& columns, const std::string& name) {
  const KnownColumn* known = columns.find(name);
  return known != nullptr ? known->name : name;
}

std::vector<std::string> namesOfAll(const StageColumns& columns) {
  std::vector<std::string> names;
  for (const KnownColumn* column : columns.all()) names.push_back(column->name);
  return names;
}

void addMerged(StageColumns& columns, const DataStage& stage, const MergeOptions& merge,
               const StageColumns& other) {
  std::set<std::string> keys;
  for (const std::string& key : merge.otherKeys.empty() ? merge.keys : merge.otherKeys) {
    keys.insert(spellingIn(other, key));
  }
  if (merge.columns.empty()) columns.complete &= other.complete;
  for (const std::string& written : merge.columns.empty() ? namesOfAll(other) : merge.columns) {
    const std::string from = spellingIn(other, written);
    if (keys.contains(from)) continue;
    std::string name = from;
    if (columns.findListed(name) != nullptr) {
      name += "_" + merge.otherName;
      if (columns.findListed(name) != nullptr) name = unusedName(name, namesOfAll(columns));
    }
    columns.add({name, stage, from, other.find(from)});
  }
}

void addAppended(StageColumns& columns, const DataStage& stage, const AppendOptions& append,
                 const StageColumns& own, const StageColumns& other) {
  columns.complete &= other.complete;
  for (const KnownColumn* column : other.all()) {
    const KnownColumn* partner = own.findListed(column->name);
    if (partner != nullptr && other.find(partner->name) != column) partner = nullptr;
    columns.add({(partner ? partner : column)->name, stage, column->name, column, partner});
  }
  if (!append.marker.empty()) addUnlessTaken(columns, {append.marker, stage});
}

void addCollapsed(StageColumns& columns, const DataStage& stage, const CollapseOptions& collapse,
                  const StageColumns& input) {
  std::set<const KnownColumn*> keys;
  for (const std::string& key : collapse.by) keys.insert(input.findListed(key));
  for (const KnownColumn* column : input.all()) {
    if (!keys.contains(column)) columns.remove(column->name);
  }
  for (const std::string& key : collapse.by) {
    if (input.findListed(key) == nullptr) columns.add({key, stage, key, input.find(key)});
  }
  for (const ComputedColumn& column : collapse.columns) {
    if (const KnownColumn* same = columns.findListed(column.name);
        same && same->name == column.name) {
      columns.clash = column.name;
    } else {
      columns.add({column.name, stage});
    }
  }
  columns.complete = true;
}

void addGathered(StageColumns& columns, const DataStage& stage, const LongOptions& longer,
                 const StageColumns& input) {
  const std::vector<std::vector<StubColumn>> taken = stubColumns(namesOfAll(input), longer);
  std::vector<KnownColumn> stubs;
  for (std::size_t s = 0; s < taken.size(); ++s) {
    KnownColumn& stub = stubs.emplace_back(KnownColumn{longer.stubs[s], stage, longer.stubs[s]});
    for (const StubColumn& part : taken[s]) {
      stub.parts.push_back(input.find(part.name));
      columns.remove(part.name);
    }
  }
  addUnlessTaken(columns, {longer.index, stage});
  for (KnownColumn& stub : stubs) addUnlessTaken(columns, std::move(stub));
}

// Which of the other columns stay depends on the data. Here they all do.
void addSpread(StageColumns& columns, const DataStage& stage, const WideOptions& wider,
               const StageColumns& input) {
  columns.remove(wider.index);
  for (const std::string& written : wider.columns) {
    const std::string from = spellingIn(input, written);
    columns.remove(from);
    columns.add({from + "_*", stage, from, input.find(from)});
  }
  columns.complete = false;
}

void addEdited(StageColumns& columns, const DataStage& stage, const ColumnEdit& edit,
               const StageColumns& input) {
  const std::string from = spellingIn(input, edit.column);
  const KnownColumn edited{edit.name.empty() ? from : edit.name, stage, from, input.find(from)};
  columns.remove(from);
  if (!edit.name.empty() && columns.findListed(edit.name) != nullptr) columns.clash = edit.name;
  columns.add(edited);
}

}  // namespace

bool KnownColumn::continues(const KnownColumn* other) const {
  return this == other || (continued != nullptr && continued->continues(other));
}

const KnownColumn* KnownColumn::member(const std::string& suffix) const {
  std::shared_ptr<const KnownColumn>& known = members[suffix];
  if (!known) {
    known = std::make_shared<const KnownColumn>(
        KnownColumn{.name = name.substr(0, name.size() - 1) + suffix,
                    .stage = stage,
                    .source = this,
                    .continued = continued != nullptr ? continued->member(suffix) : nullptr,
                    .stem = this});
  }
  return known.get();
}

StageColumns::StageColumns(const StageColumns* earlier)
    : complete(earlier != nullptr && earlier->complete), earlier_(earlier) {}

bool StageColumns::removedAfter(const StageColumns* stage, const std::string& name) const {
  for (const StageColumns* later = this; later != stage; later = later->earlier_) {
    if (later->removed_.contains(name)) return true;
  }
  return false;
}

const KnownColumn* StageColumns::find(const std::string& name) const {
  if (const KnownColumn* listed = findListed(name)) return listed;
  if (removedAfter(nullptr, name)) return nullptr;
  for (std::size_t end = name.size(); end-- > 1;) {
    if (name[end - 1] != '_') continue;
    if (const KnownColumn* stem = findListed(name.substr(0, end) + "*")) {
      return stem->member(name.substr(end));
    }
  }
  return nullptr;
}

const KnownColumn* StageColumns::findListed(const std::string& name) const {
  const std::string lower = asciiLower(name);
  const KnownColumn* match = nullptr;
  bool several = false;
  for (const StageColumns* stage = this; stage != nullptr; stage = stage->earlier_) {
    for (auto [at, end] = stage->byLowerName_.equal_range(lower); at != end; ++at) {
      const KnownColumn& column = stage->added_[at->second];
      if (removedAfter(stage, column.name)) continue;
      if (column.name == name) return &column;
      if (match == nullptr) match = &column;
      several |= match->name != column.name;
    }
  }
  return several ? nullptr : match;
}

std::vector<const KnownColumn*> StageColumns::all() const {
  std::vector<const StageColumns*> stages;
  for (const auto* stage = this; stage != nullptr; stage = stage->earlier_) stages.push_back(stage);
  std::vector<const KnownColumn*> columns;
  std::set<std::string_view> seen;
  for (auto stage = stages.rbegin(); stage != stages.rend(); ++stage) {
    for (const KnownColumn& column : (*stage)->added_) {
      if (removedAfter(*stage, column.name) || !seen.insert(column.name).second) continue;
      columns.push_back(findListed(column.name));
    }
  }
  return columns;
}

void StageColumns::add(KnownColumn column) {
  byLowerName_.emplace(asciiLower(column.name), added_.size());
  added_.push_back(std::move(column));
}

void StageColumns::remove(const std::string& name) {
  const KnownColumn* known = earlier_->find(name);
  removed_[known != nullptr ? known->name : name] = known;
}

bool StageColumns::hasRemoved(const KnownColumn& column) const {
  for (const StageColumns* stage = this; stage != nullptr; stage = stage->earlier_) {
    for (const auto& [name, removed] : stage->removed_) {
      if (removed != nullptr && (removed->continues(&column) || removed == column.stem))
        return true;
    }
  }
  return false;
}

bool StageColumns::lacks(const std::string& name) const {
  return find(name) == nullptr && (complete || removed_.contains(name));
}

const StageColumns& ColumnIndex::at(DataStage stage) {
  const DataSet* data = project_.findData(stage.data);
  stage.steps = std::min(stage.steps, data != nullptr ? data->stepCount() : 0);
  // Within a circle of data sets, a stage is met again while it is still empty and incomplete.
  const auto [known, fresh] = stages_.try_emplace(stage);
  if (fresh && data != nullptr) {
    known->second =
        stage.steps == 0 ? ofSource(*data) : afterStep(data->allSteps()[stage.steps - 1], stage);
  }
  return known->second;
}

StageColumns ColumnIndex::ofSource(const DataSet& data) const {
  std::optional<std::vector<std::string>> names;
  if (const auto* typed = std::get_if<TypedSource>(&data.source)) {
    names = typed->columns;
  } else if (sources_) {
    names = sources_(project_, data.name);
  }
  StageColumns columns;
  if (!names) return columns;
  columns.complete = true;
  for (const std::string& name : *names) columns.add({name, {data.name, 0}});
  return columns;
}

StageColumns ColumnIndex::afterStep(const Step& step, const DataStage& stage) {
  const StageColumns& input = at({stage.data, stage.steps - 1});
  StageColumns columns(&input);
  std::visit(
      Overloaded{
          [&](const ComputedColumn& column) {
            columns.add({column.name, stage});
          },
          [](const RowFilter&) {},
          [&](const MergeOptions& merge) {
            addMerged(columns, stage, merge, at({merge.otherName}));
          },
          [&](const AppendOptions& append) {
            addAppended(columns, stage, append, input, at({append.otherName}));
          },
          [&](const LookUpOptions& lookUp) {
            for (const std::string& written : lookUp.columns) {
              const std::string from = spellingIn(input, written);
              addUnlessTaken(columns, {lookUp.prefix + from, stage, from, input.find(from)});
            }
          },
          [&](const CollapseOptions& collapse) { addCollapsed(columns, stage, collapse, input); },
          [&](const LongOptions& longer) { addGathered(columns, stage, longer, input); },
          [&](const WideOptions& wider) { addSpread(columns, stage, wider, input); },
          [&](const RecodeOptions& recode) {
            columns.add(
                {recode.name.empty() ? spellingIn(input, recode.column) : recode.name, stage});
          },
          [](const SortOptions&) {},
          [&](const DropOptions& drop) {
            for (const std::string& name : drop.columns) columns.remove(name);
          },
          [&](const ColumnEdit& edit) { addEdited(columns, stage, edit, input); }},
      step);
  return columns;
}

}  // namespace kinscope
