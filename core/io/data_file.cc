#include "core/io/data_file.h"

#include <algorithm>

#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/archives/unpack.h"
#include "core/io/file_format.h"
#include "core/io/mapped_file.h"
#include "core/io/zip_reader.h"

namespace kinscope {
namespace {

std::string withoutFolder(const std::string& member) {
  return member.substr(member.find_last_of("/\\") + 1);
}

// 2 for a data file, 1 for what may only describe one, and 0 for anything else.
int dataRank(const std::string& member) {
  const std::string name = asciiLower(withoutFolder(member));
  if (name.empty() || name.starts_with('.') || name.starts_with("~$")) return 0;
  const std::size_t dot = name.rfind('.');
  const auto& endings = dataFileEndings();
  const bool known = dot != std::string::npos && name.substr(dot) != ".zip" &&
                     std::count(endings.begin(), endings.end(), name.substr(dot)) > 0;
  if (!known) return dot == std::string::npos ? 1 : 0;
  for (const std::string_view word : {"readme", "read_me", "licen", "codebook", "citation"}) {
    if (name.find(word) != std::string::npos) return 1;
  }
  return 2;
}

std::string contentsBeside(const std::filesystem::path& file, const std::string& name) {
  return std::string(MappedFile(file.parent_path() / pathFromText(name)).bytes());
}

}  // namespace

std::vector<std::string> dataFilesInArchive(std::string_view bytes) {
  std::vector<std::string> files;
  if (formatOf(bytes) != FileFormat::Archive) return files;
  const std::vector<std::string> names = ZipReader(bytes).names();
  for (int rank = 2; rank > 0 && files.empty(); --rank) {
    std::copy_if(names.begin(), names.end(), std::back_inserter(files),
                 [&](const std::string& name) { return dataRank(name) == rank; });
  }
  return files;
}

DataFile::DataFile(std::string_view bytes, const std::filesystem::path& path,
                   const std::string& member, Progress& progress)
    : bytes_(bytes) {
  if (formatOf(bytes) == FileFormat::Archive) takeFromArchive(path, member, progress);
  if (isPacked(bytes_)) bytes_ = unpacked_ = unpack(bytes_, progress);
  format_ = formatOf(bytes_);
  if (format_ == FileFormat::Archive || isPacked(bytes_)) {
    throw Error("It is an archive within an archive. Unpack it first.");
  }
  if (member_.empty() && format_ == FileFormat::Delimited) lookBeside(path);
}

void DataFile::takeFromArchive(const std::filesystem::path& path, const std::string& wanted,
                               Progress& progress) {
  const auto archive = std::make_shared<ZipReader>(bytes_);
  const std::vector<std::string> names = archive->names();
  members_ = dataFilesInArchive(bytes_);
  if (!wanted.empty() && !archive->has(wanted)) {
    throw Error("The archive has no file {}.{}", inQuotes(wanted), didYouMean(wanted, members_));
  }
  if (wanted.empty() && members_.empty()) {
    throw Error("It is a zip archive with no data file in it. Choose a data file.");
  }
  const auto smaller = [&](const std::string& a, const std::string& b) {
    return archive->sizeOf(a) < archive->sizeOf(b);
  };
  member_ = wanted.empty() ? *std::max_element(members_.begin(), members_.end(), smaller) : wanted;
  if (wanted.empty() && members_.size() > 1) {
    remarks_.warnings.push_back(
        fmt::format("The archive holds {}, and only the largest, {}, was read. Choose one in the "
                    "import options.",
                    counted(members_.size(), "data file"), inQuotes(member_)));
    remarks_.others.push_back(OtherReading::setting("Keep " + inQuotes(withoutFolder(member_)),
                                                    &ReadOptions::member, member_));
  }
  progress.begin("Unpacking", archive->sizeOf(member_));
  archive->read(member_, [&](std::string_view block) {
    unpacked_ += block;
    progress.advance(block.size());
    return true;
  });
  bytes_ = unpacked_;

  neighbours_.own = withoutFolder(member_);
  const std::string folder = member_.substr(0, member_.size() - neighbours_.own.size());
  for (const std::string& name : names) {
    if (name == folder + withoutFolder(name) && mayBeCodebook(name)) {
      neighbours_.names.push_back(withoutFolder(name));
    }
  }
  neighbours_.contents = [archive, folder, path](const std::string& name) {
    return archive->has(folder + name) ? archive->contents(folder + name)
                                       : contentsBeside(path, name);
  };
}

void DataFile::lookBeside(const std::filesystem::path& path) {
  const std::filesystem::path folder = path.has_parent_path() ? path.parent_path() : ".";
  neighbours_.own = pathText(path.filename());
  neighbours_.contents = [path](const std::string& name) { return contentsBeside(path, name); };
  std::error_code unlisted;
  for (std::filesystem::directory_iterator entry(folder, unlisted), end;
       !path.empty() && !unlisted && entry != end; entry.increment(unlisted)) {
    const std::string name = pathText(entry->path().filename());
    if (mayBeCodebook(name)) neighbours_.names.push_back(name);
  }
  std::sort(neighbours_.names.begin(), neighbours_.names.end());
}

}  // namespace kinscope
