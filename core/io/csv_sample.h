#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/csv_cursor.h"

namespace kinscope {

enum class CellKind { Empty, MissingWord, Value, Word };  // a value is a number or a date

struct SampledCell {
  std::string text;
  bool quoted = false;
  CellKind kind = CellKind::Empty;
};

struct SampledRecord {
  std::size_t row = 0;  // counted from 1, empty records included
  std::size_t begin = 0;
  std::size_t end = 0;
  std::vector<SampledCell> cells;

  CellKind kind(std::size_t column) const {
    return column < cells.size() ? cells[column].kind : CellKind::Empty;
  }
  std::size_t filled() const;
};

// The first records of a file that are not empty, from which its layout is told.
struct CsvSample {
  char separator = ',';
  std::vector<SampledRecord> records;
  std::size_t width = 0;          // the commonest number of cells
  std::optional<CsvFault> fault;  // what cut the sample short
};

// Samples the records from `firstRow` on. With no separator given, it is the one that a "sep=" line
// states, or else the one that gives the most records the same number of cells.
CsvSample sampleCsv(std::string_view text, std::optional<char> separator, Quoting quoting,
                    std::size_t firstRow);

// Reads the record at the cursor. Throws CsvFault.
SampledRecord sampleRecord(CsvCursor& cursor);

}  // namespace kinscope
