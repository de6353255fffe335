#include "core/io/file_outline.h"

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/encoding.h"
#include "core/io/file_format.h"
#include "core/io/gzip.h"
#include "core/io/lines.h"
#include "core/io/mapped_file.h"
#include "core/io/stat_mends.h"
#include "core/io/workbook.h"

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

}  // namespace

FileOutline outlineOf(const std::filesystem::path& file, Progress& progress) {
  const MappedFile mapped(file);
  try {
    const bool packed = isGzip(mapped.bytes());
    const std::string unpacked = packed ? gunzip(mapped.bytes(), progress) : "";
    const std::string_view bytes = packed ? unpacked : mapped.bytes();
    FileOutline outline{formatOf(bytes)};
    if (outline.format == FileFormat::Delimited) addFirstLines(bytes, outline);
    if (outline.format == FileFormat::SasTransport) outline.sheets = dataSetsOfTransportFile(bytes);
    if (outline.format == FileFormat::Excel) {
      ZipReader archive(bytes);
      const Workbook book = readWorkbook(archive);
      for (const Workbook::Sheet& sheet : book.sheets) outline.sheets.push_back(sheet.name);
    }
    return outline;
  } catch (const Error& error) {
    throw Error("{} cannot be read. {}", inQuotes(pathText(file.filename())), error.what());
  }
}

}  // namespace kinscope
