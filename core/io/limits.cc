#include "core/io/limits.h"

#include <algorithm>
#include <fstream>

#include "core/base/error.h"
#include "core/base/text.h"

#ifndef _WIN32
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace kinscope {

std::uint64_t controlGroupMemory(const std::filesystem::path& root) {
  std::uint64_t least = ~std::uint64_t{0};
  std::ifstream groups(root / "proc/self/cgroup");
  // "0::/job/step" in version 2, and "4:memory:/job/step" in version 1.
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':'), second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const bool unified = second == first + 1;
    if (!unified && line.substr(first, second - first).find("memory") == std::string::npos)
      continue;
    const std::filesystem::path mount = root / (unified ? "sys/fs/cgroup" : "sys/fs/cgroup/memory");
    for (auto group = std::filesystem::path(line.substr(second + 1)).relative_path();;
         group = group.parent_path()) {
      std::ifstream file(mount / group / (unified ? "memory.max" : "memory.limit_in_bytes"));
      if (std::uint64_t limit = 0; file >> limit && limit > 0) least = std::min(least, limit);
      if (group.empty()) break;
    }
  }
  return least;
}

std::uint64_t usableMemory() {
  static const std::uint64_t memory = [] {
    std::uint64_t least = ~std::uint64_t{0};
#ifndef _WIN32
    least = controlGroupMemory("/");
    if (const long pages = ::sysconf(_SC_PHYS_PAGES); pages > 0) {
      least = std::min(least, static_cast<std::uint64_t>(pages) * ::sysconf(_SC_PAGESIZE));
    }
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
      if (rlimit limit{}; ::getrlimit(resource, &limit) == 0) {
        least = std::min<std::uint64_t>(least, limit.rlim_cur);
      }
    }
#endif
    return least;
  }();
  return memory;
}

void requireTableSize(std::size_t rows, std::size_t columns) {
  if (columns > kMostColumns) {
    throw Error("The table has more than the limit of {} columns. Save the ones that you need.",
                withCommas(kMostColumns));
  }
  if (rows > kMostRows) {
    throw Error("The table has {} rows, and the limit is {}. Split it, or save a sample.",
                withCommas(rows), withCommas(kMostRows));
  }
  if (std::uint64_t{rows} * columns > kMostCells) {
    throw Error("{} rows of {} columns are past the limit of {} cells. Load fewer columns.",
                withCommas(rows), withCommas(columns), withCommas(kMostCells));
  }
}

void requireRoomFor(std::size_t rows, std::size_t columns, std::uint64_t memory) {
  requireTableSize(rows, columns);
  const std::uint64_t needed = std::uint64_t{rows} * columns * sizeof(double);
  if (needed <= memory) return;
  throw Error(
      "{} rows of {} columns need about {:.1f} GB, past the memory limit of {:.1f} GB of this "
      "computer or job. Load fewer columns.",
      withCommas(rows), withCommas(columns), static_cast<double>(needed) / 1e9,
      static_cast<double>(memory) / 1e9);
}

void requireUnpackedSize(std::uint64_t unpacked, std::uint64_t packed) {
  if (unpacked > kMostUnpackedBytes) {
    throw Error("It unpacks to more than the limit of {} GB. Open the data as a plain CSV file.",
                kMostUnpackedBytes / 1'000'000'000);
  }
  if (unpacked > usableMemory()) {
    throw Error("It unpacks to more than the memory limit of {:.1f} GB. Unpack it first.",
                static_cast<double>(usableMemory()) / 1e9);
  }
  if (unpacked > kFreelyUnpackedBytes && unpacked / kMostUnpackingRatio > packed) {
    throw Error(
        "It unpacks to more than the limit of {} times its size. If it is sound, open the data as "
        "a plain CSV file.",
        kMostUnpackingRatio);
  }
}

void throwLongCell() {
  throw Error("It has a cell past the limit of {} bytes.", withCommas(kLongestCell));
}

void throwLongCell(std::string_view column) {
  throw Error("{} has a cell past the limit of {} bytes. Leave the column out.", inQuotes(column),
              withCommas(kLongestCell));
}

}  // namespace kinscope
