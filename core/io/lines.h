#pragma once

#include <cstddef>
#include <string_view>

// A line ends with LF, CR LF or CR, and one file may mix them.
namespace kinscope {

constexpr bool isLineEnd(char letter) { return letter == '\n' || letter == '\r'; }

std::size_t countLineEnds(std::string_view text);

// The line that holds the byte at `offset`, counted from 1.
inline std::size_t lineAt(std::string_view text, std::size_t offset) {
  return 1 + countLineEnds(text.substr(0, offset));
}

// Where the line after the one with `offset` starts, or the end of the text.
std::size_t nextLineStart(std::string_view text, std::size_t offset);

}  // namespace kinscope
