#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "core/data/text_pool.h"
#include "core/io/stat_mends.h"

namespace kinscope {

// A variable as ReadStat delivers it. Its strings need not be UTF-8.
struct StoredVariable {
  std::string name;
  std::string label;
  std::string format;
  bool loaded = true;
  bool isText = false;
  bool isFloat = false;
  std::vector<double> numbers;
  std::vector<Code> codes;
  TextPool texts;
  std::map<double, std::string> valueLabels;
  bool labelsAbsent = false;  // it names a set of value labels that the file lacks
  bool isWeight = false;
  // For values such as .a, or that the file declares missing. Empty if there are none. A
  // variable that StataRows decodes has no values here, and a reason for each possible tag.
  std::vector<Code> reasonCodes;
  std::vector<std::string> reasons;
};

// Parses a Stata, SPSS or SAS file with ReadStat, in this process, which a damaged file can crash.
// `onProgress` gets the fraction of the bytes that is done, however few columns are loaded.
std::vector<StoredVariable> parseWithReadStat(const MendedFile& file, FileFormat format,
                                              const ReadOptions& options, std::size_t enoughRows,
                                              const std::function<void(double)>& onProgress);

}  // namespace kinscope
