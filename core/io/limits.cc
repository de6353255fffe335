#include "core/io/limits.h"

#include "core/base/error.h"
#include "core/base/text.h"

#ifndef _WIN32
#include <unistd.h>
#endif

namespace kinscope {

std::uint64_t installedMemory() {
#ifndef _WIN32
  static const long pages = ::sysconf(_SC_PHYS_PAGES);
  if (pages > 0) return static_cast<std::uint64_t>(pages) * ::sysconf(_SC_PAGESIZE);
#endif
  return ~std::uint64_t{0};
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
      "{} rows of {} columns need about {:.1f} GB, past this computer's memory limit of {:.1f} GB. "
      "Load fewer columns.",
      withCommas(rows), withCommas(columns), static_cast<double>(needed) / 1e9,
      static_cast<double>(memory) / 1e9);
}

void requireUnpackedSize(std::uint64_t unpacked, std::uint64_t packed) {
  if (unpacked > kMostUnpackedBytes) {
    throw Error("It unpacks to more than the limit of {} GB. Open the data as a plain CSV file.",
                kMostUnpackedBytes / 1'000'000'000);
  }
  if (unpacked > kFreelyUnpackedBytes && unpacked / kMostUnpackingRatio > packed) {
    throw Error(
        "It unpacks to more than the limit of {} times its size. If it is sound, open the data as "
        "a plain CSV file.",
        kMostUnpackingRatio);
  }
}

}  // namespace kinscope
