#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace kinscope {

// The files in a zip archive. All that is read from it counts towards the limits on unpacked size.
class ZipReader {
 public:
  // The bytes must outlive the reader.
  explicit ZipReader(std::string_view bytes);

  std::vector<std::string> names() const;
  bool has(const std::string& name) const;
  // The size that the archive states for the file.
  std::uint64_t sizeOf(const std::string& name) const;
  // Passes the file to `take` block by block, until that returns false.
  void read(const std::string& name, const std::function<bool(std::string_view)>& take);
  std::string contents(const std::string& name);

 private:
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::uint64_t packed_;
  std::uint64_t unpacked_ = 0;
};

}  // namespace kinscope
