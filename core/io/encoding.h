#pragma once

#include <string>
#include <string_view>

#include "core/io/remarks.h"

namespace kinscope {

// A text file's bytes as UTF-8, with no byte-order mark. Bytes that are UTF-8 already are not
// copied, and must outlive this object.
class DecodedText {
 public:
  // An empty `encoding` is detected. Throws an Error with the line if the bytes are not text.
  DecodedText(std::string_view bytes, std::string encoding);
  DecodedText(const DecodedText&) = delete;
  DecodedText& operator=(const DecodedText&) = delete;

  std::string_view text() const { return text_; }
  const std::string& encoding() const { return encoding_; }
  // A warning if the encoding is a guess, or a note if it is not UTF-8.
  const Remarks& remarks() const { return remarks_; }
  // The first words that are not ASCII, as bytes, if the encoding had to be guessed.
  const std::string& legacyWords() const { return legacyWords_; }

 private:
  void decodeLegacy(std::string_view bytes);

  std::string converted_;
  std::string_view text_;
  std::string encoding_;
  std::string legacyWords_;
  Remarks remarks_;
};

// Returns whether all of `bytes` could be converted; `text` gets the part that could.
bool convertToUtf8(std::string_view bytes, const std::string& encoding, std::string& text);

bool isUtf8(std::string_view bytes);

inline bool isAscii(std::string_view bytes) {
  char bits = 0;
  for (const char byte : bytes) bits = static_cast<char>(bits | byte);
  return (bits & 0x80) == 0;
}

void appendUtf8(std::string& text, char32_t character);

// `bytes`, with whatever is not UTF-8 taken as Windows-1252.
std::string repairedUtf8(std::string_view bytes);

// At most `count` whole characters from the start of UTF-8 text.
std::string_view firstCharacters(std::string_view text, std::size_t count);

// Without the differences of letter case and width, for comparing.
std::string foldedText(const std::string& text);

// The one spelling of text that looks the same: accents composed (NFC), no-break spaces as spaces,
// line ends as LF, and no space at either end.
std::string normalizedText(std::string_view text);

}  // namespace kinscope
