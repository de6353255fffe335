#include "core/io/lines.h"

namespace kinscope {

std::size_t countLineEnds(std::string_view text) {
  // Blocks of a fixed length with a one-byte sum are what compilers turn into vector instructions.
  constexpr std::size_t kBlock = 128;
  const auto endsLine = [](char letter, char next) -> unsigned char {
    return static_cast<int>(letter == '\n') |
           (static_cast<int>(letter == '\r') & static_cast<int>(next != '\n'));
  };
  std::size_t count = 0;
  std::size_t at = 0;
  for (; at + kBlock < text.size(); at += kBlock) {
    const char* block = text.data() + at;
    unsigned char inBlock = 0;
    for (std::size_t i = 0; i < kBlock; ++i) inBlock += endsLine(block[i], block[i + 1]);
    count += inBlock;
  }
  for (; at < text.size(); ++at) {
    count += endsLine(text[at], at + 1 < text.size() ? text[at + 1] : ' ');
  }
  return count;
}

std::size_t nextLineStart(std::string_view text, std::size_t offset) {
  while (offset < text.size() && !isLineEnd(text[offset])) ++offset;
  if (offset >= text.size()) return text.size();
  return offset + (text.substr(offset, 2) == "\r\n" ? 2 : 1);
}

}  // namespace kinscope
