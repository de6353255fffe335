#include "core/io/sheets/biff.h"

#include <algorithm>

#include "core/io/encoding.h"

namespace kinscope {

BiffRecord::BiffRecord(ByteCursor& stream)
    : type_(stream.number(2)), part_(stream.take(stream.number(2))), later_({}) {
  const std::string_view after = stream.rest();
  while (OrderedBytes{stream.rest()}.number(0, 2) == kContinue) {
    stream.take(2);
    stream.take(stream.number(2));
  }
  later_ = ByteCursor(after.substr(0, after.size() - stream.rest().size()));
}

void BiffRecord::nextPart() {
  later_.take(2);
  part_ = ByteCursor(later_.take(later_.number(2)));
}

std::uint64_t BiffRecord::number(std::size_t size) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < size; ++i) {
    while (part_.atEnd()) nextPart();
    value |= std::uint64_t{part_.byte()} << 8 * i;
  }
  return value;
}

void BiffRecord::skip(std::size_t size) {
  while (size > 0) {
    if (part_.atEnd()) nextPart();
    size -= part_.take(std::min(size, part_.rest().size())).size();
  }
}

std::string BiffRecord::text(std::size_t lengthSize, const std::string& codePage) {
  constexpr std::uint64_t kWide = 1, kPhonetic = 4, kRich = 8;
  const std::size_t length = number(lengthSize);
  if (length == 0 && left() == 0) return {};
  std::uint64_t flags = codePage.empty() ? number(1) : 0;
  std::size_t extras = (flags & kRich) != 0 ? 4 * number(2) : 0;
  if ((flags & kPhonetic) != 0) extras += number(4);
  std::string wide, narrow;
  for (std::size_t i = 0; i < length; ++i) {
    // A part that continues the letters says again how wide they are.
    if (part_.atEnd() && codePage.empty()) flags = number(1);
    const std::uint64_t unit = std::max<std::uint64_t>(number((flags & kWide) + 1), 1);
    wide += {static_cast<char>(unit), static_cast<char>(unit >> 8)};
    narrow += unit < 0x100 ? static_cast<char>(unit) : '\xFF';
  }
  skip(extras);
  if (isAscii(narrow)) return narrow;
  std::string converted;
  const bool sound = codePage.empty() ? convertToUtf8(wide, "UTF-16LE", converted)
                                      : convertToUtf8(narrow, codePage, converted);
  if (sound && isUtf8(converted)) return converted;
  return codePage.empty() ? converted + "\uFFFD" : repairedUtf8(narrow);
}

}  // namespace kinscope
