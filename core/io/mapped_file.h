#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace kinscope {

// A file's bytes. A large file is mapped where the system can, so that it takes no memory of its
// own. If the drive then fails or another program cuts the file short, the bytes read as zeros.
class MappedFile {
 public:
  // Throws an Error that says why the file cannot be opened.
  explicit MappedFile(const std::filesystem::path& file);
  ~MappedFile();
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;

  std::string_view bytes() const { return mapping_.empty() ? copy_ : mapping_; }
  // Whether all the bytes that have been read so far were the file's own.
  bool intact() const;

 private:
  std::string_view mapping_;
  std::string copy_;
};

}  // namespace kinscope
