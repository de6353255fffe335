#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.h"
#include "core/io/byte_order.h"
#include "core/io/stat_mends.h"

namespace kinscope {
namespace {

// A variable, or one of the segments of 255 bytes in which a longer string is stored.
struct SpssRecord {
  std::size_t nameAt = 0;
  std::string name;
  std::uint64_t width = 0;
};

struct SpssDictionary {
  std::vector<SpssRecord> records;
  std::map<std::string, std::size_t> longWidths;
  bool complete = false;
};

// "NAME=00300", each ended by a zero and a tab.
void addLongWidths(std::string_view text, SpssDictionary& dictionary) {
  for (const std::string& entry : split(text, '\t')) {
    const std::vector<std::string> sides = split(entry.substr(0, entry.find('\0')), '=');
    const double width = sides.size() == 2 ? parseNumber(sides[1]).value_or(0) : 0;
    if (width > 255 && width < 1e6) {
      dictionary.longWidths[asciiLower(sides[0])] = static_cast<std::size_t>(width);
    }
  }
}

SpssDictionary dictionaryOf(const OrderedBytes& file) {
  enum Kind {
    kVariable = 2,
    kLabels = 3,
    kLabelled = 4,
    kDocument = 6,
    kExtension = 7,
    kEnd = 999
  };
  constexpr std::uint64_t kHeader = 176, kContinued = 0xFFFFFFFF, kLongStrings = 14;
  SpssDictionary dictionary;
  for (std::uint64_t at = kHeader; at < file.bytes.size();) {
    const auto word = [&](std::uint64_t index) { return file.number(at + 4 * index, 4); };
    const std::uint64_t kind = word(0), second = word(1);
    if (kind == kVariable) {
      if (second != kContinued) {
        dictionary.records.push_back({at + 24, asciiLower(trimmed(file.text(at + 24, 8))), second});
      }
      const std::int64_t missing = static_cast<std::int32_t>(word(3));
      at += 32 + (word(2) != 0 ? 4 + (word(8) + 3) / 4 * 4 : 0) + 8 * std::abs(missing);
    } else if (kind == kLabels) {
      at += 8;
      for (std::uint64_t left = second; left > 0 && at < file.bytes.size(); --left) {
        at += 8 + (file.number(at + 8, 1) + 8) / 8 * 8;
      }
    } else if (kind == kLabelled || kind == kDocument) {
      at += 8 + second * (kind == kDocument ? 80 : 4);
    } else if (kind == kExtension) {
      const std::uint64_t size = std::min<std::uint64_t>(word(2) * word(3), file.bytes.size());
      if (second == kLongStrings) addLongWidths(file.text(at + 16, size), dictionary);
      at += 16 + size;
    } else {
      dictionary.complete = kind == kEnd;
      break;
    }
  }
  return dictionary;
}

}  // namespace

MendedFile mendSpss(std::string_view bytes) {
  constexpr std::size_t kLayoutAt = 64, kCreatedAt = 92, kUsedOfSegment = 252;
  MendedFile mended{bytes};
  mended.patch(kCreatedAt, "01 Jan 7000:00:00");
  const SpssDictionary dictionary =
      dictionaryOf({bytes, OrderedBytes{bytes}.number(kLayoutAt, 4) > 3});
  if (!dictionary.complete) return mended;
  // ReadStat takes a segment for the variable that has the same name.
  std::size_t variables = 0, segmentsLeft = 0;
  for (std::size_t i = 0; i < dictionary.records.size(); ++i) {
    const SpssRecord& record = dictionary.records[i];
    if (segmentsLeft > 0) {
      --segmentsLeft;
      mended.patch(record.nameAt, fmt::format("Z$@{:05X}", i % 0x100000));
      continue;
    }
    ++variables;
    const auto width = dictionary.longWidths.find(record.name);
    if (width != dictionary.longWidths.end() && record.width >= kUsedOfSegment) {
      segmentsLeft = (width->second - 1) / kUsedOfSegment;
    }
  }
  mended.variables = variables;
  return mended;
}

}  // namespace kinscope
