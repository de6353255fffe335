#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/read_options.h"
#include "core/io/remarks.h"

namespace kinscope {

// All that is known of the layout of a fixed-width file.
struct Codebook {
  struct Variable {
    FixedField field;
    std::optional<ColumnType> type;  // detected if empty
    ColumnLabels labels;
    std::size_t line = 0;                  // within a row that takes several, counted from 0
    std::vector<std::string> recordTypes;  // those that hold it; empty: all
  };
  // A kind of line in a hierarchical file, such as H for a household.
  struct RecordType {
    std::string code;
    std::string label;
    std::string key;  // the variable that ties it to the record above; empty at the top

    bool operator==(const RecordType&) const = default;
  };

  std::vector<Variable> variables;
  std::size_t linesPerRow = 1;
  std::size_t firstLine = 1;
  std::vector<RecordType> recordTypes;
  std::string typeVariable;  // holds each line's record type

  std::string source;  // the name of the file that states all this, if any
  std::string encoding;
  bool delimited = false;  // it describes a CSV file, so only its labels are of use
  bool padsLines = false;  // every line is exactly as long as its layout
  Remarks remarks;

  // Null if there is none. Letter case counts only where it tells two apart.
  Variable* find(std::string_view name);
  const Variable* find(std::string_view name) const;
};

inline constexpr std::size_t kLongestFixedLine = 10'000'000;
inline constexpr std::size_t kMostImpliedDecimals = 15;

// Reads the DDI codebook (.xml) that IPUMS gives with an extract.
Codebook readDdi(std::string_view xml);

// Reads a Stata dictionary, or the infix command of a do-file. It has no variables if the text has
// neither.
Codebook readStataLayout(std::string_view text);

// The data file of each infix command, without its folder. It is empty if a macro hides it.
std::vector<std::string> filesReadByInfix(std::string_view doFile);

// Adds the labels and the implied decimals that a Stata do-file gives the variables.
void applyDoFile(std::string_view text, Codebook& codebook);

}  // namespace kinscope
