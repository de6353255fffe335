#include "core/io/limits.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {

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
