#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/number_text.h"
#include "core/io/read_options.h"

namespace kinscope {

// Where the table lies in delimited text, as its first records show.
struct CsvLayout {
  struct Field {
    std::string name;           // empty if the header gives none
    bool looksNumeric = false;  // no word among the sampled cells
    bool quotesText = false;    // as R writes it, so that a bare NA is missing
  };

  char separator = ',';
  std::size_t headerRow = 0;
  std::size_t bodyOffset = 0;
  std::vector<Field> fields;
  std::size_t requiredCells = 0;  // a record may leave out the empty, unnamed fields at its end
  DecimalEvidence decimals;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

// The header is the fullest row of words above the first row of data.
CsvLayout detectLayout(std::string_view text, const ReadOptions& options);

}  // namespace kinscope
