#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace kinscope {

// The container of Microsoft Office before 2007: streams in chains of sectors, as in [MS-CFB].
class CompoundFile {
 public:
  // The bytes must outlive it.
  explicit CompoundFile(std::string_view bytes);

  // The stream of that name at the top level, if there is one.
  std::optional<std::string> stream(std::string_view name) const;

 private:
  std::string_view sector(std::uint64_t index) const;
  std::string chain(std::uint64_t first) const;
  std::string contents(std::string_view entry) const;

  std::string_view bytes_;
  std::size_t sectorSize_ = 0;
  std::string table_;  // for each sector, the next of its chain
  std::string directory_;
};

}  // namespace kinscope
