#pragma once

#include <string>
#include <vector>

#include "core/data/table.h"

namespace kinscope {

struct MergeOptions {
  enum class Match { ManyToOne, OneToOne };
  enum class Keep { Own, Matched, Both };

  std::string otherName;  // of the other table, for the report and for names that are taken
  std::vector<std::string> keys;
  std::vector<std::string> otherKeys;  // empty if they have the same names
  Match match = Match::ManyToOne;
  Keep keep = Keep::Own;
  std::vector<std::string> columns;  // of the other table; empty: all

  bool operator==(const MergeOptions&) const = default;
};

// Adds to each row the columns of the row of `other` that has its key. The result's last note is
// the match report. Throws an Error that cites two rows if a key that must be unique is not.
Table mergeTables(const Table& table, const Table& other, const MergeOptions& options);

}  // namespace kinscope
