#include "core/io/parquet/parquet_folder.h"

#include <algorithm>
#include <charconv>
#include <fstream>

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/encoding.h"
#include "core/io/mapped_file.h"
#include "core/io/number_text.h"

namespace kinscope {
namespace {

// Hive names its files 000000_0, with no ending.
bool isParquetPart(const std::filesystem::path& file) {
  const std::string ending = asciiLower(pathText(file.extension()));
  if (!ending.empty()) return ending == ".parquet" || ending == ".parq" || ending == ".pq";
  std::string mark(4, '\0');
  std::ifstream(file, std::ios::binary).read(mark.data(), 4);
  return mark == "PAR1";
}

// So that part-2 comes before part-10.
std::string withPaddedNumbers(std::string_view name) {
  std::string padded;
  while (!name.empty()) {
    const std::size_t digits = std::find_if_not(name.begin(), name.end(), isDigit) - name.begin();
    padded +=
        digits == 0 ? std::string(1, name[0]) : fmt::format("{:0>20}", name.substr(0, digits));
    name.remove_prefix(std::max<std::size_t>(digits, 1));
  }
  return padded;
}

std::vector<std::filesystem::path> partFilesIn(const std::filesystem::path& folder) {
  constexpr std::size_t kMostEntries = 100'000;
  std::vector<std::pair<std::string, std::filesystem::path>> found;
  std::error_code failure;
  std::size_t seen = 0;
  for (std::filesystem::recursive_directory_iterator entry(folder, failure), end;
       !failure && entry != end; entry.increment(failure)) {
    if (++seen > kMostEntries) {
      throw Error("It holds more than the limit of {} files.", withCommas(kMostEntries));
    }
    const std::string name = pathText(entry->path().filename());
    std::error_code unknown;
    if (name.starts_with('.') || (name.starts_with('_') && name.find('=') == std::string::npos)) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file(unknown) && isParquetPart(entry->path())) {
      found.emplace_back(withPaddedNumbers(pathText(entry->path())), entry->path());
    }
  }
  if (failure) throw Error("Not all of the folder can be opened. Check that you may read it.");
  std::sort(found.begin(), found.end());
  std::vector<std::filesystem::path> files;
  files.reserve(found.size());
  for (auto& each : found) files.push_back(std::move(each.second));
  return files;
}

std::string percentDecoded(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char* here = text.data() + at;
    unsigned char byte = 0;
    const bool escaped = *here == '%' && text.size() - at >= 3 &&
                         std::from_chars(here + 1, here + 3, byte, 16).ptr == here + 3;
    plain += escaped ? static_cast<char>(byte) : *here;
    if (escaped) at += 2;
  }
  return repairedUtf8(plain);
}

ParquetPart partAt(const std::filesystem::path& file, const std::filesystem::path& within) {
  ParquetPart part{[file, name = inQuotes(pathText(within))](const ParquetPart::Use& use) {
    const MappedFile mapped(file);
    try {
      use(mapped.bytes());
    } catch (const Error& error) {
      throw Error("In {}: {}", name, error.what());
    }
    if (!mapped.intact()) throw Error("{} could not be read to its end. Check its drive.", name);
  }};
  for (const std::filesystem::path& step : within.parent_path()) {
    const std::string name = pathText(step);
    const std::size_t equals = name.find('=');
    if (equals == std::string::npos) continue;
    const std::string value = percentDecoded(name.substr(equals + 1));
    part.constants.emplace_back(percentDecoded(name.substr(0, equals)),
                                value == "__HIVE_DEFAULT_PARTITION__" ? "" : value);
  }
  return part;
}

}  // namespace

std::vector<ParquetPart> parquetPartsIn(const std::filesystem::path& folder) {
  std::vector<ParquetPart> parts;
  for (const std::filesystem::path& file : partFilesIn(folder)) {
    parts.push_back(partAt(file, file.lexically_relative(folder)));
  }
  if (parts.empty()) throw Error("It is a folder with no Parquet files. Choose a data file.");
  return parts;
}

}  // namespace kinscope
