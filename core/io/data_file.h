#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/progress.h"
#include "core/io/fixed/find_codebook.h"
#include "core/io/reading.h"

namespace kinscope {

// The files of a zip archive that may hold data. There are none if the bytes are no such archive.
std::vector<std::string> dataFilesInArchive(std::string_view bytes);

// The data in a file, once they are decompressed and taken out of a zip archive.
class DataFile {
 public:
  // The bytes must outlive it. `path` is where they lie, if anywhere. Of several data files in an
  // archive, it takes `member`, or else the largest.
  DataFile(std::string_view bytes, const std::filesystem::path& path, const std::string& member,
           Progress& progress);
  DataFile(const DataFile&) = delete;
  DataFile& operator=(const DataFile&) = delete;

  std::string_view bytes() const { return bytes_; }
  FileFormat format() const { return format_; }
  // Listed only for text, which may have a codebook among them.
  const Neighbours& neighbours() const { return neighbours_; }

  // Both are empty unless the file is an archive.
  const std::string& member() const { return member_; }
  const std::vector<std::string>& members() const { return members_; }
  const Remarks& remarks() const { return remarks_; }

 private:
  void takeFromArchive(const std::filesystem::path& path, const std::string& wanted,
                       Progress& progress);
  void lookBeside(const std::filesystem::path& path);

  std::string_view bytes_;
  std::string unpacked_;
  FileFormat format_ = FileFormat::Delimited;
  Neighbours neighbours_;
  std::string member_;
  std::vector<std::string> members_;
  Remarks remarks_;
};

}  // namespace kinscope
