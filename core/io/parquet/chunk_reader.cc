#include "core/io/parquet/chunk_reader.h"

#include <algorithm>
#include <functional>

#include "core/base/text.h"
#include "core/io/parquet/codecs.h"
#include "core/io/parquet/values.h"

namespace kinscope::parquet {
namespace {

template <typename Cell>
class ChunkReader {
 public:
  using Convert = std::function<void(const StoredValues&, std::span<Cell>)>;

  ChunkReader(const Field& field, const Chunk& chunk, Cell missing, Convert convert)
      : field_(field), chunk_(chunk), missing_(missing), convert_(std::move(convert)) {}

  void read(std::string_view file, std::span<Cell> out, Progress& progress) {
    if (chunk_.encrypted || chunk_.elsewhere) {
      throw Error("The column {} is {}. Leave it out, or open a plain copy.", inQuotes(field_.name),
                  chunk_.encrypted ? "encrypted" : "kept in another file");
    }
    ByteCursor cursor(file);
    cursor.take(chunk_.offset);
    for (std::size_t unread = chunk_.values; !out.empty();) {
      const Page page = readPage(cursor);
      if (page.kind == Page::Kind::Dictionary) readDictionary(page);
      if (page.kind != Page::Kind::Data && page.kind != Page::Kind::DataV2) continue;
      requireIntact(page.values <= unread);
      unread -= page.values;
      const std::span<Cell> cells = out.first(std::min(page.values, out.size()));
      readData(page, cells);
      out = out.subspan(cells.size());
      progress.advance(cells.size());
    }
  }

 private:
  void readDictionary(const Page& page) {
    const std::string_view bytes = decompress(chunk_.codec, page.bytes, page.unpackedSize, buffer_);
    requireIntact(page.values <= 8 * bytes.size());
    values_.decode(field_, Encoding::Plain, bytes, page.values);
    dictionary_.resize(page.values);
    convert_(values_, dictionary_);
  }

  struct Sections {
    std::string_view levels, values;
  };

  Sections sectionsOf(const Page& page) {
    if (page.kind == Page::Kind::DataV2) {
      ByteCursor cursor(page.bytes);
      cursor.take(page.repetitionBytes);
      const std::string_view levels = cursor.take(page.definitionBytes);
      const std::size_t before = page.repetitionBytes + page.definitionBytes;
      requireIntact(before <= page.unpackedSize);
      return {levels, decompress(page.compressed ? chunk_.codec : Codec::None, cursor.rest(),
                                 page.unpackedSize - before, buffer_)};
    }
    ByteCursor cursor(decompress(chunk_.codec, page.bytes, page.unpackedSize, buffer_));
    if (!field_.optional) return {{}, cursor.rest()};
    if (page.levelEncoding != Encoding::RunLength) {
      throw Error("It marks missing values in Parquet's obsolete BIT_PACKED way. Save it again.");
    }
    const std::string_view levels = cursor.take(cursor.number(4));
    return {levels, cursor.rest()};
  }

  // A page holds the values that are present, and a level of 1 or 0 for each row.
  void readData(const Page& page, std::span<Cell> cells) {
    const Sections sections = sectionsOf(page);
    std::size_t present = cells.size();
    if (field_.optional) {
      levels_.resize(cells.size());
      decodeRuns(sections.levels, 1, levels_);
      present -= std::count(levels_.begin(), levels_.end(), 0U);
    }
    if (present > 0) readValues(page.encoding, sections.values, cells.first(present));
    for (std::size_t row = cells.size(); row > present;) {
      --row;
      cells[row] = levels_[row] == 0 ? missing_ : cells[--present];
    }
  }

  void readValues(Encoding encoding, std::string_view bytes, std::span<Cell> cells) {
    if (encoding != Encoding::Dictionary && encoding != Encoding::PlainDictionary) {
      values_.decode(field_, encoding, bytes, cells.size());
      return convert_(values_, cells);
    }
    ByteCursor cursor(bytes);
    const std::size_t width = cursor.byte();
    places_.resize(cells.size());
    decodeRuns(cursor.rest(), width, places_);
    std::transform(places_.begin(), places_.end(), cells.begin(),
                   [entries = std::span(dictionary_)](std::uint32_t place) {
                     requireIntact(place < entries.size());
                     return entries[place];
                   });
  }

  const Field& field_;
  const Chunk& chunk_;
  Cell missing_;
  Convert convert_;
  std::vector<Cell> dictionary_;
  std::string buffer_;
  StoredValues values_;
  std::vector<std::uint32_t> levels_, places_;
};

}  // namespace

bool readChunkNumbers(std::string_view file, const Field& field, const Chunk& chunk,
                      std::span<double> out, Progress& progress) {
  bool exact = true;
  ChunkReader<double>(field, chunk, kMissing,
                      [&](const StoredValues& values, std::span<double> cells) {
                        exact = toNumbers(field, values, cells) && exact;
                      })
      .read(file, out, progress);
  return exact;
}

void readChunkCodes(std::string_view file, const Field& field, const Chunk& chunk, TextPool& pool,
                    std::span<Code> out, Progress& progress) {
  ChunkReader<Code>(field, chunk, kMissingCode,
                    [&](const StoredValues& values, std::span<Code> cells) {
                      toCodes(field, values, pool, cells);
                    })
      .read(file, out, progress);
}

}  // namespace kinscope::parquet
