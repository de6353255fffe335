#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/byte_cursor.h"

// The footer and the page headers of a Parquet file. Enumerations are numbered as in the format's
// definition, parquet.thrift.
namespace kinscope::parquet {

enum class Storage { Boolean, Int32, Int64, Int96, Float, Double, Bytes, FixedBytes };
enum class Codec { None, Snappy, Gzip, Lzo, Brotli, HadoopLz4, Zstd, Lz4 };
enum class Encoding {
  Plain = 0,
  PlainDictionary = 2,
  RunLength = 3,
  BitPacked = 4,
  Delta = 5,
  DeltaLengths = 6,
  DeltaBytes = 7,
  Dictionary = 8,
  StreamSplit = 9,
};

// What the stored values stand for.
enum class Meaning {
  Plain,
  Unsigned,
  Decimal,
  Date,
  TimeOfDay,
  HalfFloat,
  Text,
  Uuid,
  Nothing,
  Nested
};

// A column at the top of the schema.
struct Field {
  std::string name;
  Storage storage = Storage::Boolean;
  Meaning meaning = Meaning::Plain;
  std::size_t width = 0;  // of one value in bytes; 0 for truth values and Bytes
  double divisor = 1;     // gives a decimal's value, a date's days or a time's seconds
  bool optional = false;
  std::size_t chunk = 0;  // its place in each row group

  bool holdsBytes() const { return storage == Storage::Int96 || storage >= Storage::Bytes; }
  bool isText() const {
    return storage >= Storage::Bytes && meaning != Meaning::Decimal &&
           meaning != Meaning::HalfFloat;
  }
};

// The pages of one column in one row group.
struct Chunk {
  Codec codec = Codec::None;
  std::size_t values = 0;
  std::size_t offset = 0;
  bool encrypted = false;
  bool elsewhere = false;  // in another file
};

struct RowGroup {
  std::size_t rows = 0;
  std::vector<Chunk> chunks;
};

struct Footer {
  std::vector<Field> fields;
  std::vector<RowGroup> groups;
  std::size_t rows = 0;
};

// Checks the footer's counts against one another.
Footer readFooter(std::string_view file);

struct Page {
  enum class Kind { Data, Index, Dictionary, DataV2 };

  Kind kind = Kind::Index;
  std::string_view bytes;
  std::size_t unpackedSize = 0;
  std::size_t values = 0;  // with the missing ones
  Encoding encoding = Encoding::Plain;
  Encoding levelEncoding = Encoding::RunLength;
  // In version 2 the levels come first, and are never compressed.
  std::size_t repetitionBytes = 0;
  std::size_t definitionBytes = 0;
  bool compressed = true;
};

// Verifies the page's checksum, if it has one.
Page readPage(ByteCursor& cursor);

}  // namespace kinscope::parquet
