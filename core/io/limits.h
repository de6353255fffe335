#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string_view>

// The limits on what is read, as docs/data-files.md states them. Each is checked before the memory
// that it guards is taken.
namespace kinscope {

inline constexpr std::size_t kMostRows = 100'000'000;
inline constexpr std::size_t kMostColumns = 32'767;
inline constexpr std::uint64_t kMostCells = 2'000'000'000;
inline constexpr std::size_t kLongestCell = 1'000'000;  // bytes

inline constexpr std::uint64_t kMostUnpackedBytes = 8'000'000'000;
// Past kFreelyUnpackedBytes, an archive may grow by this factor. Real data grow by 3 to 30.
inline constexpr std::uint64_t kMostUnpackingRatio = 200;
inline constexpr std::uint64_t kFreelyUnpackedBytes = 64'000'000;

// The bytes that this process may use: the least of the computer's memory and the limits of its
// container, job or shell. As good as unlimited where the system does not tell.
std::uint64_t usableMemory();
// The least memory limit of the Linux control groups that hold this process, as the /proc and /sys
// beneath `root` state it.
std::uint64_t controlGroupMemory(const std::filesystem::path& root);

// Each throws an Error that names the limit.
void requireTableSize(std::size_t rows, std::size_t columns);
// As requireTableSize(), and the table must also fit in the usable memory. Linux would grant
// more than it has, and then end the program.
void requireRoomFor(std::size_t rows, std::size_t columns, std::uint64_t memory = usableMemory());
void requireUnpackedSize(std::uint64_t unpacked, std::uint64_t packed);

// For a cell past kLongestCell. With its column, the Error advises to leave that out.
[[noreturn]] void throwLongCell();
[[noreturn]] void throwLongCell(std::string_view column);

}  // namespace kinscope
