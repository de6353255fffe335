#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/reading.h"
#include "core/io/remarks.h"
#include "core/io/stata_rows.h"

// ReadStat refuses or misreads some sound files. It is therefore shown a mended view of a file, and
// its answer is checked against the file's own counts.
namespace kinscope {

struct StoredVariable;

struct MendedFile {
  // ReadStat sees the two parts end to end, with the patches in place of the bytes at their
  // offsets.
  std::string_view head;
  std::string_view tail;
  std::map<std::size_t, char> patches;

  std::vector<std::size_t> deletedRows;  // ascending, counted from 0
  std::vector<std::size_t> longStrings;  // the variables that resolveLongStrings() turns into text
  std::optional<std::size_t> variables;  // how many there must be
  std::string dataSet;                   // of a transport file with several
  Remarks remarks;
  std::optional<StataRows> stataRows;  // then ReadStat skips the numbers

  bool bypassesReadStat(std::size_t variable) const {
    return stataRows && stataRows->isNumber(variable);
  }

  void patch(std::size_t offset, std::string_view bytes) {
    for (const char byte : bytes) patches[offset++] = byte;
  }
};

// Formats 120 and 121 pass as 118 and 119, and the strL references of 119 as numbers.
MendedFile mendStata(std::string_view bytes);
void resolveLongStrings(const MendedFile& file, std::vector<StoredVariable>& variables);

// The date of creation is in English, and the segments of long strings have names of their own.
MendedFile mendSpss(std::string_view bytes);

// Deleted rows are found, and pass as rows.
MendedFile mendSas(std::string_view bytes);

// Only one data set is left: the one named, or else the first.
MendedFile mendTransportFile(std::string_view bytes, const std::string& dataSet);
std::vector<std::string> dataSetsOfTransportFile(std::string_view bytes);

}  // namespace kinscope
