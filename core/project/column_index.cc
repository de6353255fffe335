#include "core/project/column_index.h"

#include <algorithm>

#include "core/base/overloaded.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

void addUnlessTaken(StageColumns& columns, KnownColumn column) {
  if (columns.find(column.name) == nullptr) return columns.add(std::move(column));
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
    if (columns.find(name) != nullptr) {
      name += "_" + merge.otherName;
      if (columns.find(name) != nullptr) name = unusedName(name, namesOfAll(columns));
    }
    columns.add({name, stage, from, other.find(from)});
  }
}

void addAppended(StageColumns& columns, const DataStage& stage, const AppendOptions& append,
                 const StageColumns& own, const StageColumns& other) {
  columns.complete &= other.complete;
  for (const KnownColumn* column : other.all()) {
    const KnownColumn* partner = own.find(column->name);
    if (partner != nullptr && other.find(partner->name) != column) partner = nullptr;
    columns.add({(partner ? partner : column)->name, stage, column->name, column, partner});
  }
  if (!append.marker.empty()) addUnlessTaken(columns, {append.marker, stage});
}

}  // namespace

bool KnownColumn::continues(const KnownColumn* other) const {
  return this == other || (continued != nullptr && continued->continues(other));
}

StageColumns::StageColumns(const StageColumns* earlier)
    : complete(earlier != nullptr && earlier->complete), earlier_(earlier) {}

const KnownColumn* StageColumns::find(const std::string& name) const {
  const std::string lower = asciiLower(name);
  const KnownColumn* match = nullptr;
  bool several = false;
  for (const StageColumns* stage = this; stage != nullptr; stage = stage->earlier_) {
    for (auto [at, end] = stage->byLowerName_.equal_range(lower); at != end; ++at) {
      const KnownColumn& column = stage->added_[at->second];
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
      if (seen.insert(column.name).second) columns.push_back(find(column.name));
    }
  }
  return columns;
}

void StageColumns::add(KnownColumn column) {
  byLowerName_.emplace(asciiLower(column.name), added_.size());
  added_.push_back(std::move(column));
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
      Overloaded{[&](const ComputedColumn& column) {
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
                 }},
      step);
  return columns;
}

}  // namespace kinscope
