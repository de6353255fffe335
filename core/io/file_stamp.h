#pragma once

#include <filesystem>

namespace kinscope {

// Differs once a file has been written, replaced or removed.
struct FileStamp {
  std::filesystem::file_time_type modified;
  std::uintmax_t size = 0;

  static FileStamp of(const std::filesystem::path& file) {
    std::error_code unreadable;  // all such files have one stamp
    return {std::filesystem::last_write_time(file, unreadable),
            std::filesystem::file_size(file, unreadable)};
  }
  bool operator==(const FileStamp&) const = default;
};

}  // namespace kinscope
