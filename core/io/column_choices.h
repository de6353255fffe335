#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/io/remarks.h"

namespace kinscope {

// Whether a file's text is text because the file says so, or may spell numbers and dates.
enum class TextCells { Typed, Untyped };

// The user's choices, matched to the columns of one file. Every reader ends in apply(), so names,
// types and missing codes mean the same in every format.
class ColumnChoices {
 public:
  // Throws an Error if the options name a column that the file lacks.
  ColumnChoices(const std::vector<std::string>& header, const ReadOptions& options);

  // Distinct and not empty: a column with no name is v1, v2, ..., and a second "age" is age_2.
  const std::string& name(std::size_t column) const { return choices_[column].name; }
  bool loads(std::size_t column) const { return choices_[column].loaded; }
  std::optional<ColumnType> type(std::size_t column) const { return choices_[column].type; }

  // Names and types the columns that are present, with notes and warnings on what was found.
  Table apply(std::vector<std::optional<Column>> columns, TextCells textCells) const;

 private:
  struct Choice {
    std::string name;
    bool loaded = true;
    std::optional<ColumnType> type;
    std::vector<std::string> missingCodes;
  };
  void nameColumns(const std::vector<std::string>& header);
  std::size_t indexOf(const std::string& name) const;
  void warnOfUnmatchedCodes(const std::vector<std::set<std::string>>& matched,
                            Remarks& remarks) const;

  std::vector<Choice> choices_;
  std::vector<std::string> renamed_;
  ReadOptions options_;
};

}  // namespace kinscope
