#pragma once

#include <string>
#include <vector>

#include "core/data/table.h"
#include "core/study/study.h"

namespace kinscope {

struct NamedData {
  std::string name;
  TablePtr table;

  bool operator==(const NamedData&) const = default;
};

// A place along the groups or the variants.
struct Level {
  std::string label;
  double number = kMissing;  // if it is one
  // For people, if a formula that splits is true or false: the label with "yes" for its 1 and "no"
  // for its 0.
  std::string worded;

  const std::string& shown() const { return worded.empty() ? label : worded; }
};

struct Subgroup {
  Level level;
  std::vector<NamedData> data;  // whole tables, with their subgroup and bootstrap set
};

struct Subgroups {
  std::vector<Subgroup> groups;  // one, with no label, if there is no split
  std::string title;             // of the columns that split
  std::vector<std::string> notes;
};

// Applies `where`, `split` and `resample` to an analysis's data sets. The first two apply to each
// that has their columns; groups are matched across them by their labels, and come in sorted order.
// Throws an Error if none has the columns, no row is left, or there are too many groups.
Subgroups divide(const std::vector<NamedData>& data, const Study& study);

}  // namespace kinscope
