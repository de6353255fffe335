#include "core/io/rdata/r_reader.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/io/byte_cursor.h"
#include "core/io/column_choices.h"
#include "core/io/rdata/r_columns.h"
#include "core/io/stored_values.h"

namespace kinscope {
namespace rdata {
namespace {

struct Frame {
  std::string name;
  const Object* columns;
  std::size_t rows;
};

// Rows that are just counted have the names c(NA, -n).
std::size_t rowsOfFrame(const File& file, const Object& frame) {
  const Object* names = frame.attribute("row.names");
  if (names == nullptr || names->length == 0) {
    return frame.items.empty() ? 0 : frame.items[0].value->length;
  }
  if (names->kind != Object::Kind::Integer || names->length != 2) return names->length;
  const double count = std::abs(file.number(*names, 1));
  return isMissing(file.number(*names, 0)) && count >= 0 ? static_cast<std::size_t>(count) : 2;
}

void collectFrames(const File& file, const std::string& name, const Object& object, int depth,
                   std::vector<Frame>& frames) {
  constexpr int kDeepestList = 2;
  if (object.kind != Object::Kind::List) return;
  if (inherits(file, object, "data.frame")) {
    return frames.push_back({name, &object, rowsOfFrame(file, object)});
  }
  if (depth == kDeepestList || object.attribute("class") != nullptr) return;
  const std::vector<std::string> names = file.strings(object.attribute("names"));
  for (std::size_t i = 0; i < object.items.size(); ++i) {
    const std::string own =
        i < names.size() && !names[i].empty() ? names[i] : std::to_string(i + 1);
    collectFrames(file, name.empty() ? own : fmt::format("{}${}", name, own),
                  *object.items[i].value, depth + 1, frames);
  }
}

std::vector<Frame> framesOf(const File& file) {
  std::vector<Frame> frames;
  for (const Object::Tagged& object : file.objects()) {
    collectFrames(file, file.utf8(object.tag), *object.value, 0, frames);
  }
  if (frames.empty()) {
    throw Error("It holds no data frame. In R, convert the data with as.data.frame() and save it.");
  }
  return frames;
}

Frame chooseFrame(const std::vector<Frame>& frames, const std::string& wanted, Remarks& remarks) {
  const auto cells = [](const Frame& frame) { return frame.rows * frame.columns->length; };
  const Frame* largest = frames.data();
  std::vector<std::string> names;
  for (const Frame& frame : frames) {
    if (!wanted.empty() && frame.name == wanted) return frame;
    names.push_back(frame.name);
    if (cells(frame) > cells(*largest)) largest = &frame;
  }
  if (!wanted.empty()) {
    throw Error("It has no data frame {}.{}", inQuotes(wanted), didYouMean(wanted, names));
  }
  std::erase(names, largest->name);
  std::transform(names.begin(), names.end(), names.begin(), inQuotes);
  if (!names.empty()) {
    remarks.notes.push_back(
        fmt::format("This is the data frame {}. The import options also offer {}.",
                    inQuotes(largest->name), listed(names)));
  }
  return *largest;
}

struct FlatColumns {
  std::vector<std::string> header;
  std::vector<const Object*> vectors;
  std::vector<std::string> nested;  // in quotes
};

FlatColumns flatColumnsOf(const File& file, const Frame& frame) {
  requireTableSize(frame.rows, 0);
  requireTableSize(0, frame.columns->length);
  FlatColumns flat;
  std::vector<std::string> names = file.strings(frame.columns->attribute("names"));
  names.resize(frame.columns->length);
  for (std::size_t j = 0; j < names.size(); ++j) {
    const Object& vector = *frame.columns->items[j].value;
    const bool plain = vector.isNumeric() || vector.kind == Object::Kind::Strings;
    if (plain && vector.length == frame.rows) {
      flat.header.push_back(names[j]);
      flat.vectors.push_back(&vector);
    } else {
      requireIntact(!plain || vector.attribute("dim") != nullptr);
      flat.nested.push_back(inQuotes(names[j]));
    }
  }
  const Object* rowNames = frame.columns->attribute("row.names");
  if (rowNames == nullptr || rowNames->kind != Object::Kind::Strings ||
      rowNames->length != frame.rows || rowNames->spelled != nullptr) {
    return flat;
  }
  flat.header.insert(flat.header.begin(), unusedName("row", names));
  flat.vectors.insert(flat.vectors.begin(), rowNames);
  return flat;
}

Table tableOfFrame(const File& file, const FlatColumns& flat, std::size_t rows,
                   const ReadOptions& options, Progress& progress) {
  const ColumnChoices choices(flat.header, options);
  const std::size_t width = flat.header.size();
  requireRoomFor(rows, options.columns.empty() ? width : options.columns.size());
  progress.begin("Reading", width);
  std::vector<std::optional<ConvertedVector>> converted(width);
  parallelFor(width, [&](std::size_t j) {
    if (choices.loads(j)) converted[j] = convertVector(file, *flat.vectors[j], rows);
    progress.advance();
  });
  std::vector<std::optional<Column>> columns(width);
  std::vector<std::string> infinite, zoned;
  for (std::size_t j = 0; j < width; ++j) {
    const std::optional<ConvertedVector> each = std::exchange(converted[j], {});
    if (!each) continue;
    columns[j] = each->column;
    const std::string name = inQuotes(choices.name(j));
    if (each->infinite > 0) infinite.push_back(fmt::format("{} in {}", each->infinite, name));
    if (!each->timeZone.empty()) zoned.push_back(fmt::format("{} ({})", name, each->timeZone));
  }
  Table table = choices.apply(std::move(columns), TextCells::Typed);
  if (!infinite.empty()) {
    table.notes.push_back(fmt::format("Infinite values are missing: {}.", listed(infinite)));
  }
  if (!zoned.empty()) {
    table.warnings.push_back(
        fmt::format("The times in {} are read as UTC, and so may fall on another day than in R. If "
                    "the day matters, save them from R as dates.",
                    listed(zoned)));
  }
  return table;
}

}  // namespace
}  // namespace rdata

Reading readRData(std::string_view bytes, const ReadOptions& options, Progress& progress,
                  std::size_t enoughRows) {
  const rdata::File file(bytes, options.encoding, progress);
  Remarks remarks;
  const rdata::Frame frame = rdata::chooseFrame(rdata::framesOf(file), options.sheet, remarks);
  const rdata::FlatColumns flat = rdata::flatColumnsOf(file, frame);
  if (frame.rows == 0) throw Error("It has no rows of data.");
  if (flat.header.empty()) throw Error("It has no column with one value in each row.");
  Reading reading{
      rdata::tableOfFrame(file, flat, std::min(frame.rows, enoughRows), options, progress),
      FileFormat::RData, options};
  reading.detected.sheet = frame.name;
  if (options.columns.empty()) warnOfNestedColumns(flat.nested, remarks);
  remarks.prependTo(reading.table);
  return reading;
}

std::vector<std::string> dataFramesIn(std::string_view bytes, Progress& progress) {
  const rdata::File file(bytes, {}, progress);
  std::vector<std::string> names;
  for (const rdata::Frame& frame : rdata::framesOf(file)) {
    if (!frame.name.empty()) names.push_back(frame.name);
  }
  return names;
}

}  // namespace kinscope
