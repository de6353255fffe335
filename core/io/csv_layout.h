#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/csv_footer.h"
#include "core/io/decimal_evidence.h"

namespace kinscope {

// Where the table lies in delimited text, as its first and last records show.
struct CsvLayout {
  struct Field {
    std::string name;           // empty if the header gives none
    bool looksNumeric = false;  // no word among the sampled cells
    bool mayHoldIds = false;    // such as 7.10, which only its spelling tells from 7.1
    bool quotesText = false;    // as R writes it, so that a bare NA is missing
  };

  char separator = ',';
  Quoting quoting = Quoting::Doubled;
  std::size_t headerRow = 0;
  std::size_t dataRow = 0;
  std::size_t bodyOffset = 0;
  CsvFooter footer;
  std::vector<Field> fields;
  std::size_t requiredCells = 0;  // a record may leave out the empty, unnamed fields at its end
  bool padsShortRows = false;
  DecimalEvidence decimals;
  Remarks remarks;
};

CsvLayout detectLayout(std::string_view text, const ReadOptions& options, Quoting quoting);

}  // namespace kinscope
