#include "core/io/read_table.h"

#include <new>

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/csv_reader.h"
#include "core/io/encoding.h"
#include "core/io/file_format.h"
#include "core/io/file_stamp.h"
#include "core/io/gzip.h"
#include "core/io/mapped_file.h"
#include "core/io/stat_reader.h"
#include "core/io/xlsx_reader.h"

namespace kinscope {
namespace {

constexpr const char* kUnreadableDrive =
    "could not be read to its end. Check its drive or network connection, and try again.";

Reading readText(std::string_view bytes, const ReadOptions& options, Progress& progress,
                 std::size_t enoughRows) {
  const DecodedText decoded(bytes, options.encoding);
  Reading reading = readDelimited(decoded.text(), options, progress, enoughRows);
  reading.detected.encoding = decoded.encoding();
  decoded.remarks().prependTo(reading.table);
  return reading;
}

}  // namespace

Table readTable(const std::filesystem::path& file, const ReadOptions& options, Progress& progress) {
  return readFile(file, options, progress).table;
}

Reading readFile(const std::filesystem::path& file, const ReadOptions& options, Progress& progress,
                 std::size_t enoughRows) {
  const FileStamp stamp = FileStamp::of(file);
  const MappedFile mapped(file);
  std::string problem;
  try {
    Reading reading = readBytes(mapped.bytes(), options, progress, enoughRows);
    if (FileStamp::of(file) == stamp && mapped.intact()) return reading;
  } catch (const Error& error) {
    problem = fmt::format("cannot be read. {}", error.what());
  } catch (const std::bad_alloc&) {
    problem = "does not fit within the memory limit of this computer. Load fewer columns.";
  }
  if (!mapped.intact()) problem = kUnreadableDrive;
  if (FileStamp::of(file) != stamp) {
    problem = "changed while it was being read. Try again when it has been written.";
  }
  throw Error("{} {}", inQuotes(pathText(file.filename())), problem);
}

Reading readBytes(std::string_view bytes, const ReadOptions& options, Progress& progress,
                  std::size_t enoughRows) {
  std::string unpacked;
  if (isGzip(bytes)) {
    unpacked = gunzip(bytes, progress);
    bytes = unpacked;
  }
  const FileFormat format = formatOf(bytes);
  if (format == FileFormat::Delimited) return readText(bytes, options, progress, enoughRows);
  if (format == FileFormat::Excel) return readXlsx(bytes, options, progress, enoughRows);
  return readStatFile(bytes, format, options, progress, enoughRows);
}

}  // namespace kinscope
