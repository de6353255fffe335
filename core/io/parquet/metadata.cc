#include "core/io/parquet/metadata.h"

#include <zlib.h>

#include <cmath>

#include "core/io/encoding.h"
#include "core/io/limits.h"
#include "core/io/parquet/thrift.h"

namespace kinscope::parquet {
namespace {

constexpr double kSecondsPerDay = 86'400;

template <typename Enumeration>
Enumeration numbered(ThriftValue& value) {
  return static_cast<Enumeration>(std::min<std::size_t>(value.count(), 1000));
}

struct SchemaElement {
  Field field;
  std::size_t children = 0;
  bool isLeaf = false;
  bool repeated = false;
  std::size_t scale = 0;

  void mean(Meaning meaning, double divisor = 1) {
    field.meaning = meaning;
    field.divisor = divisor;
  }
};

// The older way to say what values mean.
void applyConvertedType(std::size_t type, SchemaElement& element) {
  if (type == 0 || type == 4 || type == 19) element.mean(Meaning::Text);
  if (type == 5) element.mean(Meaning::Decimal);
  if (type == 6) element.mean(Meaning::Date);
  if (type == 7 || type == 8) element.mean(Meaning::TimeOfDay, type == 7 ? 1e3 : 1e6);
  if (type == 9 || type == 10)
    element.mean(Meaning::Date, kSecondsPerDay * (type == 9 ? 1e3 : 1e6));
  if (type >= 11 && type <= 14) element.mean(Meaning::Unsigned);
  if (type == 20 || type == 21) element.mean(Meaning::Nested);  // BSON, or an interval
}

double unitsPerSecond(ThriftValue& time) {
  double units = 1;
  time.fields([&](int id, ThriftValue& unit) {
    if (id == 2) unit.fields([&](int kind, ThriftValue&) { units = std::pow(1e3, kind); });
  });
  requireIntact(units >= 1e3 && units <= 1e9);
  return units;
}

void applyLogicalType(int type, ThriftValue& details, SchemaElement& element) {
  if (type == 1 || type == 4 || type == 12) element.mean(Meaning::Text);
  if (type == 6) element.mean(Meaning::Date);
  if (type == 7) element.mean(Meaning::TimeOfDay, unitsPerSecond(details));
  if (type == 8) element.mean(Meaning::Date, kSecondsPerDay * unitsPerSecond(details));
  if (type == 11) element.mean(Meaning::Nothing);
  if (type == 14) element.mean(Meaning::Uuid);
  if (type == 15) element.mean(Meaning::HalfFloat);
  if (type == 13 || type > 15) element.mean(Meaning::Nested);  // BSON, a variant or a shape
  if (type != 5 && type != 10) return;
  details.fields([&](int id, ThriftValue& value) {
    if (type == 10 && id == 2) element.mean(value.truth() ? Meaning::Plain : Meaning::Unsigned);
    if (type != 5 || id != 1) return;
    element.mean(Meaning::Decimal);
    element.scale = value.count();
  });
}

SchemaElement readElement(ThriftValue& record) {
  SchemaElement element;
  Field& field = element.field;
  record.fields([&](int id, ThriftValue& value) {
    if (id == 1) {
      field.storage = numbered<Storage>(value);
      element.isLeaf = true;
    } else if (id == 3) {
      const std::size_t repetition = value.count();
      field.optional = repetition == 1;
      element.repeated = repetition > 1;
    } else if (id == 10) {
      value.fields([&](int type, ThriftValue& each) { applyLogicalType(type, each, element); });
    }
    if (id == 2) field.width = static_cast<std::size_t>(value.integer());
    if (id == 4) field.name = repairedUtf8(value.text());
    if (id == 5) element.children = value.count();
    if (id == 6) applyConvertedType(value.count(), element);
    if (id == 7) element.scale = static_cast<std::size_t>(value.integer());
  });
  element.isLeaf = element.isLeaf && element.children == 0;
  return element;
}

Field fieldOf(const SchemaElement& element) {
  constexpr std::size_t kWidths[] = {0, 4, 8, 12, 4, 8, 0};
  constexpr std::size_t kLargestScale = 100;
  Field field = element.field;
  if (!element.isLeaf || element.repeated) field.meaning = Meaning::Nested;
  if (field.meaning == Meaning::Nested) return field;
  requireIntact(field.storage <= Storage::FixedBytes);
  if (field.storage == Storage::FixedBytes) {
    requireIntact(field.width > 0 && field.width <= kLongestCell);
  } else {
    field.width = kWidths[static_cast<std::size_t>(field.storage)];
  }
  if (field.storage == Storage::Int96) field.meaning = Meaning::Date;
  if (field.meaning == Meaning::HalfFloat) requireIntact(field.width == 2);
  if (field.meaning == Meaning::Decimal) {
    requireIntact(element.scale <= kLargestScale);
    field.divisor = std::pow(10.0, static_cast<double>(element.scale));
  }
  return field;
}

// The schema is a tree in depth-first order, and each leaf has a chunk. Returns their number.
std::size_t addFields(const std::vector<SchemaElement>& schema, std::vector<Field>& fields) {
  requireIntact(!schema.empty());
  std::size_t leaves = 0, beneath = 0;
  for (std::size_t i = 1; i < schema.size(); ++i) {
    requireIntact(schema[i].children < schema.size());
    if (beneath == 0) {
      fields.push_back(fieldOf(schema[i]));
      fields.back().chunk = leaves;
    } else {
      --beneath;
    }
    beneath += schema[i].children;
    leaves += schema[i].isLeaf;
  }
  requireIntact(beneath == 0 && fields.size() == schema[0].children);
  return leaves;
}

Chunk readChunk(ThriftValue& record) {
  Chunk chunk;
  const auto readDetail = [&](int id, ThriftValue& value) {
    if (id == 4) chunk.codec = numbered<Codec>(value);
    if (id == 5) chunk.values = value.count();
    if (id != 9 && id != 11) return;
    // The dictionary comes before the data. Some writers give 0 for a page that is absent.
    const std::size_t offset = value.count();
    if (offset > 0 && (chunk.offset == 0 || offset < chunk.offset)) chunk.offset = offset;
  };
  record.fields([&](int id, ThriftValue& value) {
    if (id == 1) chunk.elsewhere = !value.text().empty();
    if (id == 3) value.fields(readDetail);
    if (id == 8) chunk.encrypted = true;
  });
  return chunk;
}

RowGroup readGroup(ThriftValue& record) {
  RowGroup group;
  record.fields([&](int id, ThriftValue& value) {
    if (id == 3) group.rows = value.count();
    if (id == 1) value.items([&](ThriftValue& each) { group.chunks.push_back(readChunk(each)); });
  });
  return group;
}

void readPageDetails(ThriftValue& record, bool version2, Page& page) {
  record.fields([&](int id, ThriftValue& value) {
    if (id == 1) page.values = value.count();
    if (id == (version2 ? 4 : 2)) page.encoding = numbered<Encoding>(value);
    if (id == 3 && page.kind == Page::Kind::Data) page.levelEncoding = numbered<Encoding>(value);
    if (!version2) return;
    if (id == 5) page.definitionBytes = value.count();
    if (id == 6) page.repetitionBytes = value.count();
    if (id == 7) page.compressed = value.truth();
  });
}

}  // namespace

Footer readFooter(std::string_view file) {
  if (file.ends_with("PARE")) throw Error("It is encrypted. Save a copy without encryption.");
  if (file.size() < 12 || !file.ends_with("PAR1")) {
    throw Error("The file is cut short: its end is missing. Save or copy it again.");
  }
  const std::size_t size = OrderedBytes{file}.number(file.size() - 8, 4);
  requireIntact(size <= file.size() - 12);
  ByteCursor cursor(file.substr(file.size() - 8 - size, size));
  Footer footer;
  std::vector<SchemaElement> schema;
  std::size_t statedRows = 0;
  ThriftValue(cursor).fields([&](int id, ThriftValue& value) {
    if (id == 2) value.items([&](ThriftValue& each) { schema.push_back(readElement(each)); });
    if (id == 3) statedRows = value.count();
    if (id == 4) value.items([&](ThriftValue& each) { footer.groups.push_back(readGroup(each)); });
  });
  const std::size_t leaves = addFields(schema, footer.fields);
  for (const RowGroup& group : footer.groups) {
    requireIntact(group.chunks.size() == leaves);
    for (const Field& field : footer.fields) {
      if (field.meaning == Meaning::Nested || group.chunks[field.chunk].encrypted) continue;
      requireIntact(group.chunks[field.chunk].values == group.rows);
    }
    footer.rows += group.rows;
    requireIntact(footer.rows >= group.rows);
  }
  requireIntact(statedRows == footer.rows || statedRows == 0);
  return footer;
}

Page readPage(ByteCursor& cursor) {
  Page page;
  std::size_t size = 0;
  std::optional<std::uint32_t> checksum;
  ThriftValue(cursor).fields([&](int id, ThriftValue& value) {
    if (id == 1) page.kind = numbered<Page::Kind>(value);
    if (id == 2) page.unpackedSize = value.count();
    if (id == 3) size = value.count();
    if (id == 4) checksum = static_cast<std::uint32_t>(value.integer());
    if (id == 5 || id == 7 || id == 8) readPageDetails(value, id == 8, page);
  });
  page.bytes = cursor.take(size);
  if (checksum) {
    requireIntact(*checksum == crc32_z(0, reinterpret_cast<const Bytef*>(page.bytes.data()), size));
  }
  return page;
}

}  // namespace kinscope::parquet
