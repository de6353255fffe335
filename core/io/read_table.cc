#include "core/io/read_table.h"

#include <new>

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/data_file.h"
#include "core/io/encoding.h"
#include "core/io/file_format.h"
#include "core/io/file_stamp.h"
#include "core/io/fixed/fixed_reader.h"
#include "core/io/fixed/guess_layout.h"
#include "core/io/gedcom/gedcom_reader.h"
#include "core/io/mapped_file.h"
#include "core/io/parquet/parquet_folder.h"
#include "core/io/rdata/r_reader.h"
#include "core/io/sheets/spreadsheet.h"
#include "core/io/stat_reader.h"

namespace kinscope {
namespace {

constexpr const char* kUnreadableDrive =
    "could not be read to its end. Check its drive or network connection, and try again.";

Reading readText(const DataFile& file, const ReadOptions& options, Progress& progress,
                 std::size_t enoughRows) {
  const std::optional<Codebook> book = findCodebook(options, file.neighbours());
  if (book && !book->delimited) {
    return readFixedWidth(file.bytes(), *book, options, progress, enoughRows);
  }
  const DecodedText decoded(file.bytes(), options.encoding);
  Reading reading = readDelimitedOrAdvise(decoded.text(), options, progress, enoughRows);
  reading.detected.encoding = decoded.encoding();
  if (book) labelColumns(*book, reading.table);
  decoded.remarks().prependTo(reading.table);
  return reading;
}

Reading readData(const DataFile& file, const ReadOptions& options, Progress& progress,
                 std::size_t enoughRows) {
  const std::string_view bytes = file.bytes();
  const FileFormat format = file.format();
  if (format == FileFormat::Delimited) return readText(file, options, progress, enoughRows);
  if (isWorkbook(format)) return readSpreadsheet(bytes, format, options, progress, enoughRows);
  if (format == FileFormat::Gedcom) return readGedcom(bytes, options, progress, enoughRows);
  if (format == FileFormat::Parquet) return readParquet(bytes, options, progress, enoughRows);
  if (format == FileFormat::RData) return readRData(bytes, options, progress, enoughRows);
  return readStatFile(bytes, format, options, progress, enoughRows);
}

Reading readBytesAt(std::string_view bytes, const std::filesystem::path& path,
                    const ReadOptions& options, Progress& progress, std::size_t enoughRows) {
  const DataFile file(bytes, path, options.member, progress);
  Reading reading = readData(file, options, progress, enoughRows);
  reading.detected.member = file.member();
  file.remarks().prependTo(reading.table);
  return reading;
}

}  // namespace

Table readTable(const std::filesystem::path& file, const ReadOptions& options, Progress& progress) {
  return readFile(file, options, progress).table;
}

Reading readFile(const std::filesystem::path& file, const ReadOptions& options, Progress& progress,
                 std::size_t enoughRows) {
  const FileStamp stamp = FileStamp::of(file);
  std::optional<MappedFile> mapped;
  if (std::error_code unknown; !std::filesystem::is_directory(file, unknown)) mapped.emplace(file);
  const auto intact = [&] { return !mapped || mapped->intact(); };
  std::string problem;
  try {
    Reading reading = mapped ? readBytesAt(mapped->bytes(), file, options, progress, enoughRows)
                             : readParquet(parquetPartsIn(file), options, progress, enoughRows);
    if (FileStamp::of(file) == stamp && intact()) return reading;
  } catch (const Error& error) {
    problem = fmt::format("cannot be read. {}", error.what());
  } catch (const std::bad_alloc&) {
    problem = "does not fit within the memory limit of this computer. Load fewer columns.";
  }
  if (!intact()) problem = kUnreadableDrive;
  if (FileStamp::of(file) != stamp) {
    problem = "changed while it was being read. Try again when it has been written.";
  }
  throw Error("{} {}", inQuotes(pathText(file.filename())), problem);
}

Reading readBytes(std::string_view bytes, const ReadOptions& options, Progress& progress,
                  std::size_t enoughRows) {
  return readBytesAt(bytes, {}, options, progress, enoughRows);
}

}  // namespace kinscope
