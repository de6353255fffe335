#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "core/base/progress.h"
#include "core/data/column.h"
#include "core/io/csv_cursor.h"
#include "core/io/csv_layout.h"

namespace kinscope {

// The records below the header, cut into pieces that are parsed in parallel, each straight into
// its rows of the final columns.
//
// The cuts are made at line ends, on the bet that none is inside a quoted cell. The piece before a
// bad cut runs past its end, which shows the bet lost; one serial pass then finds the true cuts.
class CsvBody {
 public:
  enum class Mode { Skip, Numbers, Text };

  // Records of some kind, and where the first of them starts.
  struct Found {
    std::size_t count = 0;
    std::size_t first = 0;

    void add(const Found& more) {
      if (count == 0) first = more.first;
      count += more.count;
    }
  };

  struct Cells {
    // For each field, an unnamed column. It is absent if the field was skipped, or was to be read
    // as numbers but has a cell that is neither a number nor missing.
    std::vector<std::optional<Column>> columns;
    std::size_t emptyRecords = 0;
    Found longRecords;  // with empty cells past the last field
    Found shortRecords;
    bool spansLines = false;  // some record does
  };

  // Records over several lines, each of which would be a sound row if the quotes were letters.
  struct Swallowing {
    Found records;
    bool dittoMarks = true;  // all start with a quote that stands alone, and no other spans lines
  };

  // Keeps the leading pieces that hold `enoughRows`.
  CsvBody(std::string_view text, const CsvLayout& layout, std::size_t enoughRows);

  DecimalEvidence decimalEvidence(Progress& progress);
  Cells read(const std::vector<Mode>& modes, char decimalMark, Progress& progress);
  Swallowing findSwallowedRows(Progress& progress);

 private:
  struct Piece {
    std::size_t begin = 0;
    std::size_t end = 0;
    std::size_t firstRow = 0;
    std::size_t lines = 0;
    std::size_t mostRows = 0;
  };
  class PieceParser;

  void countRows();
  // Returns false if the cuts had to be moved: the work must then be done again.
  bool forEachPiece(const std::function<void(std::size_t, CsvCursor&)>& work, Progress& progress);
  void cutAtRecords(Progress& progress);
  std::optional<Cells> tryToRead(const std::vector<Mode>& modes, char decimalMark,
                                 Progress& progress);

  std::string_view text_;
  const CsvLayout& layout_;
  std::vector<Piece> pieces_;
};

}  // namespace kinscope
