#pragma once

#include <filesystem>

namespace kinscope {

// Differs once a file has been written, replaced or removed.
struct FileStamp {
  std::filesystem::file_time_type modified;
  std::uintmax_t size = 0;

  // Of a folder: its latest change, and the size of all its files.
  static FileStamp of(const std::filesystem::path& file);
  bool operator==(const FileStamp&) const = default;
};

}  // namespace kinscope
