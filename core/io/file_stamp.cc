#include "core/io/file_stamp.h"

#include <algorithm>

namespace kinscope {

FileStamp FileStamp::of(const std::filesystem::path& file) {
  constexpr std::size_t kMostEntries = 2000;  // the window asks again and again
  std::error_code unreadable;                 // all such files have one stamp
  FileStamp stamp{std::filesystem::last_write_time(file, unreadable),
                  std::filesystem::file_size(file, unreadable)};
  if (!std::filesystem::is_directory(file, unreadable)) return stamp;
  stamp.size = 0;
  std::size_t seen = 0;
  for (std::filesystem::recursive_directory_iterator entry(file, unreadable), end;
       !unreadable && entry != end && ++seen <= kMostEntries; entry.increment(unreadable)) {
    std::error_code gone;
    stamp.modified = std::max(stamp.modified, entry->last_write_time(gone));
    if (entry->is_regular_file(gone)) stamp.size += entry->file_size(gone);
  }
  return stamp;
}

}  // namespace kinscope
