#include "core/io/file_outline.h"

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/data_file.h"
#include "core/io/encoding.h"
#include "core/io/file_format.h"
#include "core/io/lines.h"
#include "core/io/mapped_file.h"
#include "core/io/parquet/parquet_folder.h"
#include "core/io/rdata/r_reader.h"
#include "core/io/sheets/spreadsheet.h"
#include "core/io/stat_mends.h"

namespace kinscope {
namespace {

void addFirstLines(std::string_view bytes, FileOutline& outline) {
  constexpr std::size_t kHeadBytes = 1 << 20;
  constexpr std::size_t kMostLines = 10'000;
  constexpr std::size_t kLongestLine = 500;
  std::string_view head = bytes.substr(0, kHeadBytes);
  const bool utf16 = head.find('\0') != std::string_view::npos;
  if (head.size() < bytes.size() && !utf16) head = head.substr(0, head.find_last_of("\r\n"));
  std::vector<std::string>& lines = outline.firstLines;
  try {
    const DecodedText decoded(head, {});
    outline.legacyWords = decoded.legacyWords();
    for (std::string_view rest = decoded.text(); !rest.empty() && lines.size() < kMostLines;) {
      lines.emplace_back(firstCharacters(rest.substr(0, rest.find_first_of("\r\n")), kLongestLine));
      rest.remove_prefix(nextLineStart(rest, 0));
    }
  } catch (const Error&) {
    lines.clear();  // it may yet be text in an encoding that the user names
  }
}

void addLayout(const DataFile& file, const ReadOptions& options, FileOutline& outline) {
  outline.codebooks = file.neighbours().names;
  try {
    const std::optional<Codebook> book = findCodebook(options, file.neighbours());
    if (!book || book->delimited) return;
    outline.recordTypes = book->recordTypes;
  } catch (const Error&) {
    outline.recordTypes.clear();  // the reading will say what is wrong with the layout
  }
  outline.format = FileFormat::FixedWidth;
}

FileOutline outlineOfData(const DataFile& file, const ReadOptions& options, Progress& progress) {
  const std::string_view bytes = file.bytes();
  FileOutline outline{.format = file.format(), .members = file.members()};
  if (outline.format == FileFormat::Delimited) {
    addFirstLines(bytes, outline);
    addLayout(file, options, outline);
  }
  if (outline.format == FileFormat::SasTransport) outline.sheets = dataSetsOfTransportFile(bytes);
  if (outline.format == FileFormat::RData) outline.sheets = dataFramesIn(bytes, progress);
  if (isWorkbook(outline.format)) {
    const std::unique_ptr<Spreadsheet> book = openSpreadsheet(bytes, outline.format, progress);
    for (const Spreadsheet::Sheet& sheet : book->sheets()) outline.sheets.push_back(sheet.name);
  }
  return outline;
}

}  // namespace

FileOutline outlineOf(const std::filesystem::path& file, Progress& progress,
                      const ReadOptions& options) {
  std::optional<MappedFile> mapped;
  if (std::error_code unknown; !std::filesystem::is_directory(file, unknown)) mapped.emplace(file);
  try {
    if (!mapped) {
      parquetPartsIn(file);
      return {FileFormat::Parquet};
    }
    try {
      return outlineOfData(DataFile(mapped->bytes(), file, options.member, progress), options,
                           progress);
    } catch (const Error&) {
      FileOutline archive{.format = FileFormat::Archive,
                          .members = dataFilesInArchive(mapped->bytes())};
      if (archive.members.size() < (options.member.empty() ? 2 : 1)) throw;
      return archive;  // another of its files may do
    }
  } catch (const Error& error) {
    throw Error("{} cannot be read. {}", inQuotes(pathText(file.filename())), error.what());
  }
}

}  // namespace kinscope
