#include "core/io/sheets/compound_file.h"

#include <vector>

#include "core/base/text.h"
#include "core/io/byte_cursor.h"

namespace kinscope {
namespace {

constexpr std::size_t kEntrySize = 128, kSmallSector = 64;
constexpr std::uint64_t kNoSector = 0xFFFF'FFFB;  // and above

std::uint64_t wordAt(std::string_view bytes, std::uint64_t offset) {
  return OrderedBytes{bytes}.number(offset, 4);
}

// Follows a chain through `table`. One that is longer than its file runs in a circle.
template <typename Sector>
std::string followChain(std::uint64_t index, std::string_view table, std::size_t most,
                        Sector sector) {
  std::string joined;
  for (; index < kNoSector; index = wordAt(table, 4 * index)) {
    const std::string_view part = sector(index);
    requireIntact(4 * index < table.size() && !part.empty() && joined.size() < most);
    joined += part;
  }
  return joined;
}

}  // namespace

CompoundFile::CompoundFile(std::string_view bytes) : bytes_(bytes) {
  const std::uint64_t shift = OrderedBytes{bytes}.number(30, 2);
  requireIntact(bytes.size() >= 512 && (shift == 9 || shift == 12));
  sectorSize_ = std::size_t{1} << shift;
  // The header lists the first sectors of the table, and each further list ends in the next.
  std::string list(bytes.substr(76, 436));
  for (std::uint64_t next = wordAt(bytes, 68), left = wordAt(bytes, 72); left > 0; --left) {
    const std::string_view more = sector(next);
    requireIntact(more.size() == sectorSize_ && list.size() < bytes.size());
    list += more.substr(0, sectorSize_ - 4);
    next = wordAt(more, sectorSize_ - 4);
  }
  const std::uint64_t count = wordAt(bytes, 44);
  requireIntact(4 * count <= list.size() && count <= bytes.size() / sectorSize_);
  for (std::size_t i = 0; i < count; ++i) {
    const std::string_view part = sector(wordAt(list, 4 * i));
    requireIntact(part.size() == sectorSize_);
    table_ += part;
  }
  directory_ = chain(wordAt(bytes, 48));
  requireIntact(directory_.size() >= kEntrySize);
}

std::string_view CompoundFile::sector(std::uint64_t index) const {
  return OrderedBytes{bytes_}.text((index + 1) * sectorSize_, sectorSize_);
}

std::string CompoundFile::chain(std::uint64_t first) const {
  return followChain(first, table_, bytes_.size(), [&](std::uint64_t i) { return sector(i); });
}

// A small stream lies in small sectors, within the stream of the first entry.
std::string CompoundFile::contents(std::string_view entry) const {
  const std::uint64_t first = wordAt(entry, 116), size = wordAt(entry, 120);
  std::string all;
  if (size >= wordAt(bytes_, 56)) {
    all = chain(first);
  } else {
    const std::string small = chain(wordAt(directory_, 116));
    all = followChain(first, chain(wordAt(bytes_, 60)), small.size(), [&](std::uint64_t i) {
      return OrderedBytes{small}.text(i * kSmallSector, kSmallSector);
    });
  }
  requireIntact(size <= all.size());
  all.resize(size);
  return all;
}

// The entries of a level form a binary tree.
std::optional<std::string> CompoundFile::stream(std::string_view name) const {
  std::vector<std::uint64_t> waiting = {wordAt(directory_, 76)};
  for (std::size_t seen = 0; !waiting.empty();) {
    const std::string_view entry =
        OrderedBytes{directory_}.text(waiting.back() * kEntrySize, kEntrySize);
    waiting.pop_back();
    if (entry.size() < kEntrySize) continue;
    requireIntact(++seen <= directory_.size() / kEntrySize);
    std::string own;
    for (std::size_t at = 0; at < 64 && entry[at] != '\0'; at += 2) own += entry[at];
    if (entry[66] == 2 && asciiLower(own) == asciiLower(name)) return contents(entry);
    waiting.insert(waiting.end(), {wordAt(entry, 68), wordAt(entry, 72)});
  }
  return std::nullopt;
}

}  // namespace kinscope
