#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/byte_order.h"
#include "core/io/encoding.h"
#include "core/io/stat_mends.h"

namespace kinscope {
namespace {

// A .sas7bdat file is a run of pages. Each has pointers to subheaders, plain rows, or both; in a
// compressed file each row is a subheader.
class SasPages {
 public:
  explicit SasPages(std::string_view bytes) {
    const OrderedBytes start{bytes};
    file_ = {bytes, start.number(37, 1) == 0};
    word_ = start.text(32, 1) == "3" ? 8 : 4;
    const std::size_t shift = start.text(35, 1) == "3" ? 4 : 0;
    firstPage_ = file_.number(196 + shift, 4);
    pageSize_ = file_.number(200 + shift, 4);
  }

  // Reads the counts in the row-size subheader, which comes first.
  bool findCounts() {
    constexpr std::uint64_t kRowSize = 0xF7F7F7F7;
    for (std::size_t i = 0; pageSize_ >= 1024 && i < pointersOf(firstPage_); ++i) {
      const std::uint64_t at = firstPage_ + file_.number(pointerAt(firstPage_, i), word_);
      if (file_.number(at, 4) != kRowSize && file_.number(at + word_ - 4, 4) != kRowSize) continue;
      rowSize_ = file_.number(at + 5 * word_, word_);
      statedRows = file_.number(at + 6 * word_, word_);
      statedDeleted = file_.number(at + 7 * word_, word_);
      return true;
    }
    return false;
  }

  void findDeletedRows(MendedFile& mended) {
    constexpr std::uint64_t kIndex = 0x9000, kPlain = 0x100, kMixed = 0x200, kKinds = 0xF00;
    for (std::uint64_t page = firstPage_; page + pageSize_ <= file_.bytes.size();
         page += pageSize_) {
      const std::uint64_t type = file_.number(page + 4 * word_, 2), kind = type & kKinds;
      if (kind != kPlain && (type & kIndex) != 0) continue;
      if (kind != kPlain) walkSubheaders(page, mended);
      if (kind == kPlain || kind == kMixed) walkPlainRows(page, type, mended);
    }
  }

  std::uint64_t statedRows = 0;  // with the deleted ones
  std::uint64_t statedDeleted = 0;
  std::uint64_t foundRows = 0;

 private:
  std::uint64_t pointersOf(std::uint64_t page) const {
    return file_.number(page + 4 * word_ + 4, 2);
  }
  std::uint64_t pointerAt(std::uint64_t page, std::size_t index) const {
    return page + 4 * word_ + 8 + 3 * word_ * index;
  }

  bool describesTheFile(std::uint64_t at) const {
    std::uint64_t signature = file_.number(at, 4);
    if (file_.bigEndian && word_ == 8 && signature == 0xFFFFFFFF)
      signature = file_.number(at + 4, 4);
    return signature == 0xF7F7F7F7 || signature == 0xF6F6F6F6 || signature >= 0xFFFFFBFE;
  }

  void walkSubheaders(std::uint64_t page, MendedFile& mended) {
    constexpr char kCompressed = 4, kDeleted = 5;
    const std::uint64_t count = std::min(pointersOf(page), pageSize_ / (3 * word_));
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint64_t pointer = pointerAt(page, i), flags = pointer + 2 * word_;
      const std::uint64_t size = file_.number(pointer + word_, word_);
      const std::uint64_t state = file_.number(flags, 1);
      if (size == 0) continue;
      if (state == kDeleted) {
        mended.patches[flags] = size == rowSize_ ? char{0} : kCompressed;
        mended.deletedRows.push_back(foundRows);
      }
      const bool plainRow = state == 0 && file_.number(flags + 1, 1) != 0 && size == rowSize_ &&
                            !describesTheFile(page + file_.number(pointer, word_));
      foundRows += state == kCompressed || state == kDeleted || plainRow;
    }
  }

  // A page with deleted rows has a bit for each of its rows, after them and its free space.
  void walkPlainRows(std::uint64_t page, std::uint64_t type, MendedFile& mended) {
    constexpr std::uint64_t kHasDeleted = 0x80;
    const std::uint64_t blocks = file_.number(page + 4 * word_ + 2, 2), pointers = pointersOf(page);
    const std::uint64_t rows = std::min(blocks - std::min(blocks, pointers), pageSize_);
    const std::uint64_t firstRow = page + (pointerAt(0, pointers) + 7) / 8 * 8;
    const std::uint64_t bits = firstRow + rows * rowSize_ + file_.number(page + 3 * word_, word_);
    for (std::uint64_t row = 0; row < rows && (type & kHasDeleted) != 0; ++row) {
      if ((file_.number(bits + row / 8, 1) << row % 8 & 0x80) != 0) {
        mended.deletedRows.push_back(foundRows + row);
      }
    }
    foundRows += rows;
  }

  OrderedBytes file_;
  std::size_t word_ = 4;
  std::uint64_t firstPage_ = 0;
  std::uint64_t pageSize_ = 0;
  std::uint64_t rowSize_ = 0;
};

struct TransportMember {
  std::string name;
  std::string_view bytes;
};

// A transport file has records of 80 bytes, and each data set starts with two headers.
std::vector<TransportMember> membersOf(std::string_view bytes) {
  constexpr std::size_t kRecord = 80;
  const OrderedBytes file{bytes};
  std::vector<TransportMember> members;
  for (std::size_t at = 0; at < bytes.size(); at += kRecord) {
    if (bytes[at] != 'H' || !bytes.substr(at).starts_with("HEADER RECORD*******MEMB") ||
        !file.text(at + kRecord, kRecord).starts_with("HEADER RECORD*******DSC")) {
      continue;
    }
    if (!members.empty()) members.back().bytes.remove_suffix(bytes.size() - at);
    const std::size_t nameSize = file.text(at + 24, 2) == "V8" ? 32 : 8;
    members.push_back(
        {repairedUtf8(trimmed(file.text(at + 2 * kRecord + 8, nameSize))), bytes.substr(at)});
  }
  return members;
}

}  // namespace

MendedFile mendSas(std::string_view bytes) {
  MendedFile mended{bytes};
  SasPages pages(bytes);
  if (!pages.findCounts() || pages.statedDeleted == 0 || pages.statedDeleted > pages.statedRows) {
    return mended;
  }
  pages.findDeletedRows(mended);
  if (pages.foundRows != pages.statedRows || mended.deletedRows.size() != pages.statedDeleted) {
    mended.deletedRows.clear();
    mended.remarks.warnings.push_back(fmt::format(
        "The file holds {} deleted in SAS, which could not be told from the others and count as "
        "data. In SAS, copy the data set with a DATA step, and open the copy.",
        counted(pages.statedDeleted, "row that was", "rows that were")));
  } else {
    mended.remarks.notes.push_back(
        fmt::format("Left out {} deleted in SAS.",
                    counted(pages.statedDeleted, "row that was", "rows that were")));
  }
  return mended;
}

std::vector<std::string> dataSetsOfTransportFile(std::string_view bytes) {
  std::vector<std::string> names;
  for (const TransportMember& member : membersOf(bytes)) names.push_back(member.name);
  return names;
}

MendedFile mendTransportFile(std::string_view bytes, const std::string& dataSet) {
  const std::vector<TransportMember> members = membersOf(bytes);
  if (members.empty()) return {bytes};
  const auto chosen = std::find_if(members.begin(), members.end(), [&](const auto& member) {
    return dataSet.empty() || asciiLower(member.name) == asciiLower(dataSet);
  });
  if (chosen == members.end()) {
    throw Error("It has no data set {}.{}", inQuotes(dataSet),
                didYouMean(dataSet, dataSetsOfTransportFile(bytes)));
  }
  MendedFile mended{.head = bytes.substr(0, members.front().bytes.data() - bytes.data()),
                    .tail = chosen->bytes,
                    .dataSet = chosen->name};
  if (members.size() == 1 || !dataSet.empty()) return mended;
  std::vector<std::string> others;
  for (auto other = members.begin() + 1; other != members.end(); ++other) {
    others.push_back(inQuotes(other->name));
    mended.remarks.others.push_back(
        OtherReading::setting("Read " + others.back(), &ReadOptions::sheet, other->name));
  }
  mended.remarks.warnings.push_back(fmt::format(
      "The file holds several data sets, and this is {}. The import options also offer {}.",
      inQuotes(chosen->name), listed(others)));
  return mended;
}

}  // namespace kinscope
