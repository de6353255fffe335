#pragma once

#include <string>
#include <vector>

#include "core/data/table.h"

namespace kinscope {

struct LookUpOptions {
  // Whose values to take: the relative's own, or those of the relative's siblings. With a father as
  // the relative and brothers as the siblings, these are the paternal uncles.
  enum class Take { Relative, FirstSibling, SiblingMean };

  std::string id;        // the column of each person's own id
  std::string relative;  // the column of the relative's id, such as father_id
  std::vector<std::string> columns;
  std::string prefix;  // of the new columns' names
  Take take = Take::Relative;
  std::vector<std::string> parents;  // the columns in which siblings agree
  std::string among;                 // a formula that a sibling must meet; optional

  bool operator==(const LookUpOptions&) const = default;
};

// Adds a relative's values to each row of a table of persons. An id that is empty, 0 or a code such
// as -1 is unknown, as a relative's and as a parent's. The result's last note reports how many were
// found.
Table lookUpRelatives(const Table& table, const LookUpOptions& options);

}  // namespace kinscope
