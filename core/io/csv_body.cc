#include "core/io/csv_body.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/large_array.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/data/text_pool.h"
#include "core/io/limits.h"

namespace kinscope {
namespace {

constexpr std::size_t kPieceBytes = 1 << 20;

// One field's cells in all pieces. Until they are joined, codes refer to each piece's own pool.
struct FieldStore {
  std::vector<double> numbers;
  std::vector<Code> codes;
};

// Whether each line of a record is a row of the table, if stray quotes are letters.
bool linesAreRows(std::string_view record, const CsvLayout& layout, bool& loneQuote) {
  for (CsvCursor cursor(record, 0, layout.separator, Quoting::Loose); !cursor.atEnd();) {
    if (cursor.skipEmptyRecord()) continue;
    const SampledRecord row = sampleRecord(cursor);
    if (row.cells.size() < layout.requiredCells) return false;
    for (std::size_t j = 0; j < row.cells.size(); ++j) {
      const bool ditto = row.cells[j].text == "\"";
      loneQuote = loneQuote || (ditto && row.begin == 0);
      const bool misfit = j >= layout.fields.size()
                              ? row.kind(j) != CellKind::Empty
                              : layout.fields[j].looksNumeric && row.kind(j) == CellKind::Word;
      if (misfit && !ditto) return false;
    }
  }
  return loneQuote || layout.fields.size() > 1;
}

}  // namespace

class CsvBody::PieceParser {
 public:
  struct Target {
    Mode mode = Mode::Skip;
    bool quotesText = false;
    double* numbers = nullptr;
    Code* codes = nullptr;
  };

  void parse(const CsvLayout& layout, const Piece& piece, char decimalMark, CsvCursor& cursor) {
    const std::size_t width = targets.size();
    pools.resize(width);
    while (cursor.offset() < piece.end) {
      if (cursor.skipEmptyRecord()) {
        ++emptyRecords;
        continue;
      }
      const std::size_t start = cursor.offset();
      // With no row left, the record is too short to be sound, and only its cells are counted.
      const std::size_t stored = rows < piece.mostRows ? width : 0;
      const std::size_t row = piece.firstRow + rows;
      std::size_t field = 0;
      bool more = true;
      for (; more && field < stored; ++field) {
        const Target& target = targets[field];
        if (target.mode != Mode::Numbers || !cursor.plainNumber(decimalMark, target.numbers[row])) {
          store(cursor.cell(), field, row, decimalMark);
        }
        more = cursor.nextCell();
      }
      if (more || field < width) finishUneven(layout, start, field, more, row, cursor);
      ++rows;
    }
  }

  std::vector<Target> targets;
  std::vector<TextPool> pools;
  std::size_t rows = 0;
  std::size_t emptyRecords = 0;
  Found longRecords;
  Found shortRecords;

 private:
  void store(const CsvCursor::Cell& cell, std::size_t field, std::size_t row, char decimalMark) {
    Target& target = targets[field];
    if (target.mode == Mode::Text) {
      const bool missing = target.quotesText && !cell.quoted && cell.text == "NA";
      target.codes[row] = missing ? kMissingCode : pools[field].add(cell.text);
    } else if (target.mode == Mode::Numbers) {
      target.numbers[row] = kMissing;
      if (cell.text.empty() || cell.text == "NA") return;
      const std::optional<SpelledNumber> number = readNumber(cell.text, decimalMark);
      if (number && !number->idLike && !number->rounded) {
        target.numbers[row] = number->value;
      } else if (!isMissingWord(cell.text) || isTellingWord(cell.text)) {
        target.mode = Mode::Skip;
      }
    }
  }

  void finishUneven(const CsvLayout& layout, std::size_t start, std::size_t cells, bool more,
                    std::size_t row, CsvCursor& cursor) {
    const std::size_t width = targets.size();
    bool surplus = false;
    for (; more; ++cells) {
      surplus |= !cursor.cell().text.empty();
      more = cursor.nextCell();
    }
    const bool tooFew = cells < layout.requiredCells;
    if (surplus || (tooFew && !layout.padsShortRows)) {
      const bool cut = cells < width && cursor.atEnd();
      throw CsvFault{
          start,
          fmt::format("has {}, but the table has {}. {}", counted(cells, "cell"),
                      counted(width, "column"),
                      cut ? "Is the file cut short? If the line is a note, remove it."
                          : "Mend the line, or check the separator and the header row. A cell "
                            "that holds the separator must be in quotes.")};
    }
    if (cells > width) longRecords.add({1, start});
    if (tooFew) shortRecords.add({1, start});
    for (; cells < width; ++cells) store({}, cells, row, '.');
  }
};

CsvBody::CsvBody(std::string_view text, const CsvLayout& layout, std::size_t enoughRows)
    : text_(text.substr(0, layout.footer.begin)), layout_(layout) {
  // Each piece has some state for each field, so a wide file gets longer pieces.
  const std::size_t bytes = std::max(kPieceBytes, layout.fields.size() * 4096);
  std::size_t lines = 0;
  for (std::size_t at = layout.bodyOffset; at < text_.size() && lines < enoughRows;) {
    const std::size_t end = nextLineStart(text_, at + bytes);
    pieces_.push_back({at, end});
    if (enoughRows <= kMostRows) lines += countLineEnds(text_.substr(at, end - at));
    at = end;
  }
  countRows();
}

void CsvBody::countRows() {
  parallelFor(pieces_.size(), [&](std::size_t i) {
    Piece& piece = pieces_[i];
    const std::string_view text = text_.substr(piece.begin, piece.end - piece.begin);
    piece.lines = countLineEnds(text) + (text.empty() || isLineEnd(text.back()) ? 0 : 1);
    // Empty lines under a wide header must not claim memory: a sound record has a byte per cell.
    const std::size_t fewestBytes = layout_.padsShortRows ? 1 : layout_.requiredCells;
    piece.mostRows = std::min(piece.lines, text.size() / std::max<std::size_t>(fewestBytes, 1) + 1);
  });
  for (std::size_t i = 1; i < pieces_.size(); ++i) {
    pieces_[i].firstRow = pieces_[i - 1].firstRow + pieces_[i - 1].mostRows;
  }
}

bool CsvBody::forEachPiece(const std::function<void(std::size_t, CsvCursor&)>& work,
                           Progress& progress) {
  std::vector<std::optional<CsvFault>> faults(pieces_.size());
  std::vector<std::size_t> ends(pieces_.size());
  progress.begin("Reading", pieces_.size());
  parallelFor(pieces_.size(), [&](std::size_t i) {
    CsvCursor cursor(text_, pieces_[i].begin, layout_.separator, layout_.quoting);
    try {
      work(i, cursor);
    } catch (const CsvFault& fault) {
      faults[i] = fault;
    }
    ends[i] = cursor.offset();
    progress.advance();
  });
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    if (faults[i]) faults[i]->report(text_);
    if (ends[i] == pieces_[i].end) continue;
    cutAtRecords(progress);
    return false;
  }
  return true;
}

void CsvBody::cutAtRecords(Progress& progress) {
  CsvCursor cursor(text_, layout_.bodyOffset, layout_.separator, layout_.quoting);
  try {
    for (Piece& piece : pieces_) {
      piece.begin = cursor.offset();
      while (cursor.offset() < piece.end) cursor.skipRecord();
      piece.end = cursor.offset();
      progress.check();
    }
  } catch (const CsvFault& fault) {
    fault.report(text_);
  }
  countRows();
}

DecimalEvidence CsvBody::decimalEvidence(Progress& progress) {
  std::vector<DecimalEvidence> found(pieces_.size());
  const auto collect = [&](std::size_t i, CsvCursor& cursor) {
    found[i] = DecimalEvidence(layout_.fields.size());
    while (cursor.offset() < pieces_[i].end) {
      std::size_t column = 0;
      do {
        found[i].add(column++, cursor.cell().text);
      } while (cursor.nextCell());
    }
  };
  if (!forEachPiece(collect, progress)) forEachPiece(collect, progress);
  DecimalEvidence evidence;
  for (const DecimalEvidence& part : found) evidence.add(part);
  return evidence;
}

CsvBody::Swallowing CsvBody::findSwallowedRows(Progress& progress) {
  std::vector<Swallowing> found(pieces_.size());
  const auto collect = [&](std::size_t i, CsvCursor& cursor) {
    found[i] = {};
    while (cursor.offset() < pieces_[i].end) {
      const std::size_t start = cursor.offset();
      cursor.skipRecord();
      const std::string_view record = text_.substr(start, cursor.offset() - start);
      if (nextLineStart(record, 0) == record.size()) continue;
      bool loneQuote = false;
      const bool rows = linesAreRows(record, layout_, loneQuote);
      if (rows) found[i].records.add({1, start});
      found[i].dittoMarks = found[i].dittoMarks && rows && loneQuote;
    }
  };
  if (!forEachPiece(collect, progress)) forEachPiece(collect, progress);
  Swallowing all;
  for (const Swallowing& part : found) {
    all.records.add(part.records);
    all.dittoMarks = all.dittoMarks && part.dittoMarks;
  }
  return all;
}

CsvBody::Cells CsvBody::read(const std::vector<Mode>& modes, char decimalMark, Progress& progress) {
  std::optional<Cells> cells = tryToRead(modes, decimalMark, progress);
  if (!cells) cells = tryToRead(modes, decimalMark, progress);
  if (!cells) throw Error("It changed while it was being read. Try again.");
  return std::move(*cells);
}

std::optional<CsvBody::Cells> CsvBody::tryToRead(const std::vector<Mode>& modes, char decimalMark,
                                                 Progress& progress) {
  const std::size_t mostRows =
      pieces_.empty() ? 0 : pieces_.back().firstRow + pieces_.back().mostRows;
  requireRoomFor(mostRows, modes.size() - std::count(modes.begin(), modes.end(), Mode::Skip));
  std::vector<FieldStore> stores(modes.size());
  std::vector<PieceParser::Target> targets(modes.size());
  parallelFor(modes.size(), [&](std::size_t j) {
    progress.check();
    if (modes[j] == Mode::Numbers) stores[j].numbers = largeArray<double>(mostRows);
    if (modes[j] == Mode::Text) stores[j].codes = largeArray<Code>(mostRows);
    targets[j] = {modes[j], layout_.fields[j].quotesText, stores[j].numbers.data(),
                  stores[j].codes.data()};
  });

  std::vector<PieceParser> parsers(pieces_.size());
  const auto parse = [&](std::size_t i, CsvCursor& cursor) {
    PieceParser parser{.targets = targets};  // on this thread's stack, away from the others' writes
    parser.parse(layout_, pieces_[i], decimalMark, cursor);
    parsers[i] = std::move(parser);
  };
  if (!forEachPiece(parse, progress)) return std::nullopt;

  // Closes the gaps that empty lines and line breaks in cells have left between the pieces.
  const auto closeGaps = [&](auto& values) {
    auto next = values.begin();
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
      const auto first = values.begin() + pieces_[i].firstRow;
      if (first != next) std::copy_n(first, parsers[i].rows, next);
      next += parsers[i].rows;
    }
    values.erase(next, values.end());
    return std::move(values);
  };
  Cells cells{.columns = std::vector<std::optional<Column>>(modes.size())};
  parallelFor(modes.size(), [&](std::size_t j) {
    const auto gaveUp = [&](const PieceParser& parser) {
      return parser.targets[j].mode != modes[j];
    };
    if (modes[j] == Mode::Numbers && std::none_of(parsers.begin(), parsers.end(), gaveUp)) {
      cells.columns[j] = Column::numeric("", closeGaps(stores[j].numbers));
    }
    if (modes[j] != Mode::Text) return;
    TextPool pool;
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
      const TextPool own = std::move(parsers[i].pools[j]);
      std::vector<Code> shared(own.size() + 1, kMissingCode);
      for (std::size_t code = 0; code < own.size(); ++code) shared[code + 1] = pool.add(own[code]);
      Code* codes = stores[j].codes.data() + pieces_[i].firstRow;
      for (std::size_t row = 0; row < parsers[i].rows; ++row) codes[row] = shared[codes[row] + 1];
      progress.check();
    }
    cells.columns[j] = Column::text("", Categories{closeGaps(stores[j].codes), pool.strings()});
  });
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const PieceParser& parser = parsers[i];
    cells.longRecords.add(parser.longRecords);
    cells.shortRecords.add(parser.shortRecords);
    cells.emptyRecords += parser.emptyRecords;
    cells.spansLines = cells.spansLines || parser.rows + parser.emptyRecords < pieces_[i].lines;
  }
  return cells;
}

}  // namespace kinscope
