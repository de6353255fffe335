#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/project/references.h"

// Which columns each stage of a data set has and where they come from, worked out from the recipes
// alone. The rules of naming are those of core/prepare.
namespace kinscope {

// The names of the columns in a data set's source, before any step; nothing if they are unknown.
// Without a function, only those of typed tables are known.
using SourceColumns =
    std::function<std::optional<std::vector<std::string>>(const Project&, const std::string& data)>;

struct KnownColumn {
  std::string name;
  DataStage stage;  // the first that has it
  // What a step that does not compute it takes it from; the column itself only if it is known.
  std::string from;
  const KnownColumn* source = nullptr;
  // The column to which an append has added rows.
  const KnownColumn* continued = nullptr;

  // The columns that a stub has gathered into it.
  std::vector<const KnownColumn*> parts;
  // The names of spread columns depend on the data, so a stem such as b3_* stands for them all, and
  // gets a member for each name that is asked for.
  const KnownColumn* stem = nullptr;
  mutable std::map<std::string, std::shared_ptr<const KnownColumn>> members;

  // Whether it is `other`, with or without more rows.
  bool continues(const KnownColumn* other) const;
  const KnownColumn* member(const std::string& suffix) const;
  std::string suffix() const { return name.substr(stem->name.size() - 1); }
};

class StageColumns {
 public:
  explicit StageColumns(const StageColumns* earlier = nullptr);

  // As Table::find().
  const KnownColumn* find(const std::string& name) const;
  // The same among all(), so never the member of a stem.
  const KnownColumn* findListed(const std::string& name) const;
  std::vector<const KnownColumn*> all() const;
  // Those that this stage adds or replaces.
  const std::vector<KnownColumn>& added() const { return added_; }
  void add(KnownColumn column);
  // Takes away a column of an earlier stage.
  void remove(const std::string& name);
  // Whether this stage or an earlier one has taken it away.
  bool hasRemoved(const KnownColumn& column) const;
  // Whether the name is certainly absent.
  bool lacks(const std::string& name) const;

  // Whether a column that find() does not know is certainly absent.
  bool complete = false;
  // A name that the step needs for a new column, but that is taken.
  std::string clash;

 private:
  bool removedAfter(const StageColumns* stage, const std::string& name) const;

  const StageColumns* earlier_;
  std::vector<KnownColumn> added_;
  std::multimap<std::string, std::size_t> byLowerName_;
  std::map<std::string, const KnownColumn*> removed_;  // null if it was not known
};

// It reads a step when it is first asked about it or a later one. `project` must outlive it.
class ColumnIndex {
 public:
  ColumnIndex(const Project& project, SourceColumns sources)
      : project_(project), sources_(std::move(sources)) {}

  const StageColumns& at(DataStage stage);

 private:
  StageColumns ofSource(const DataSet& data) const;
  StageColumns afterStep(const Step& step, const DataStage& stage);

  const Project& project_;
  SourceColumns sources_;
  std::map<DataStage, StageColumns> stages_;
};

}  // namespace kinscope
