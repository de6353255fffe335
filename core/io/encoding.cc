#include "core/io/encoding.h"

#include <iconv.h>
#include <uchardet.h>
#include <utf8proc.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <vector>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/io/code_pages.h"
#include "core/io/lines.h"

namespace kinscope {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

bool isHighByte(char byte) { return static_cast<unsigned char>(byte) >= 0x80; }

// The length of the character that starts `bytes`, or 0 if it is not UTF-8.
std::size_t sequenceLength(std::string_view bytes) {
  utf8proc_int32_t point = 0;
  return std::max<utf8proc_ssize_t>(
      0, utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(bytes.data()),
                          static_cast<utf8proc_ssize_t>(bytes.size()), &point));
}

// Whether 32 bytes are all ASCII, and none is zero.
bool isPlainBlock(const char* bytes) {
  std::uint64_t words[4];
  std::memcpy(words, bytes, sizeof words);
  std::uint64_t marks = 0;
  for (const std::uint64_t word : words) marks |= word | (word - 0x0101010101010101);
  return (marks & 0x8080808080808080) == 0;
}

// The first byte in [at, end) that is zero or starts no UTF-8 character.
std::size_t firstFaultIn(std::string_view bytes, std::size_t at, std::size_t end) {
  while (at < end) {
    while (at + 32 <= end && isPlainBlock(bytes.data() + at)) at += 32;
    for (const std::size_t stop = std::min(at + 32, end); at < stop;) {
      const std::size_t length = isHighByte(bytes[at]) ? sequenceLength(bytes.substr(at)) : 1;
      if (length == 0 || bytes[at] == '\0') return at;
      at += length;
    }
  }
  return kNowhere;
}

std::size_t firstFault(std::string_view bytes) {
  const Chunks chunks(bytes.size(), 1 << 20);
  const auto start = [&](std::size_t chunk) {
    std::size_t at = chunks.begin(chunk);
    while (chunk > 0 && at < bytes.size() && isHighByte(bytes[at])) ++at;
    return at;
  };
  std::vector<std::size_t> faults(chunks.count());
  parallelFor(chunks.count(),
              [&](std::size_t i) { faults[i] = firstFaultIn(bytes, start(i), start(i + 1)); });
  return *std::min_element(faults.begin(), faults.end());
}

void refuseBinary(std::string_view text) {
  if (const std::size_t zero = text.find('\0'); zero != kNowhere) {
    throw Error(
        "Line {} holds binary data, not text. The file is damaged, or its format is not one of "
        "those that the manual lists under “Data files”.",
        withCommas(lineAt(text, zero)));
  }
}

void requireKnownEncoding(const std::string& encoding) {
  if (std::string text; convertToUtf8({}, encoding, text)) return;
  throw Error("The encoding {} is unknown. Choose another, such as UTF-8 or Windows-1252.",
              inQuotes(encoding));
}

// UTF-8 among the bytes is kept: all of it, or else only western letters and punctuation, since
// other pairs, such as the ß“ that ends a German quotation, are UTF-8 by accident.
std::string fromWindows1252(std::string_view bytes, bool keepAllUtf8) {
  // Windows-1252 differs from Unicode in these 32 places alone.
  constexpr std::u16string_view kFrom0x80 =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const auto byte = static_cast<unsigned char>(bytes[0]);
    const bool western = byte == 0xC2 || byte == 0xC3 || bytes.starts_with("\xE2\x80");
    std::size_t kept = std::find_if(bytes.begin(), bytes.end(), isHighByte) - bytes.begin();
    if (kept == 0 && (keepAllUtf8 || western)) kept = sequenceLength(bytes);
    text += bytes.substr(0, kept);
    bytes.remove_prefix(std::max<std::size_t>(kept, 1));
    if (kept == 0) appendUtf8(text, byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte);
  }
  return text;
}

std::string announcedEncoding(std::string_view bytes) {
  if (bytes.starts_with(std::string_view("\xFF\xFE\0\0", 4))) return "UTF-32LE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // With no mark, UTF-16 shows in the zero half of each Latin letter.
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 200);
  std::size_t little = 0;
  std::size_t big = 0;
  for (std::size_t i = 0; i < pairs; ++i) {
    little += bytes[2 * i] >= '\t' && bytes[2 * i + 1] == '\0';
    big += bytes[2 * i] == '\0' && bytes[2 * i + 1] >= '\t';
  }
  if (little * 10 > pairs * 8) return "UTF-16LE";
  return big * 10 > pairs * 8 ? "UTF-16BE" : "";
}

// The words with bytes outside ASCII, from the start of a file that is not UTF-8.
struct ForeignWords {
  std::string sample;
  std::size_t utf8 = 0;   // words that are valid UTF-8
  std::size_t latin = 0;  // others, with accents between ASCII letters
  std::size_t other = 0;  // those in another script
  bool alien = false;     // one of these is too long for any western word
};

ForeignWords foreignWords(std::string_view bytes) {
  const auto inWord = [](char byte) { return isHighByte(byte) || byte >= 'A'; };
  ForeignWords words;
  for (auto at = bytes.begin(); words.sample.size() < 20'000;) {
    auto first = std::find_if(at, bytes.end(), isHighByte);
    if (first == bytes.end()) break;
    while (first != at && inWord(first[-1])) --first;
    at = std::find_if_not(first, bytes.end(), inWord);
    const std::string_view word(&*first, at - first);
    const std::size_t high = std::count_if(first, at, isHighByte);
    ++(isUtf8(word) ? words.utf8 : high < 3 || 2 * high <= word.size() ? words.latin : words.other);
    words.alien |= high >= 5 && high == word.size() && !isUtf8(word);
    words.sample.append(word.substr(0, 200)) += ' ';
  }
  return words;
}

std::string guessedEncoding(const std::string& sample) {
  const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(),
                                                                       uchardet_delete);
  uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

std::string mapped(const std::string& text, decltype(&utf8proc_NFC) map) {
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> result(
      map(reinterpret_cast<const utf8proc_uint8_t*>(text.c_str())), std::free);
  return result ? reinterpret_cast<const char*>(result.get()) : text;
}

void replaceAll(std::string& text, std::string_view from, char to) {
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++kept) {
    const bool found = text.compare(at, from.size(), from) == 0;
    text[kept] = found ? to : text[at];
    at += found ? from.size() : 1;
  }
  text.resize(kept);
}

}  // namespace

DecodedText::DecodedText(std::string_view bytes, std::string encoding)
    : text_(bytes), encoding_(encoding.empty() ? announcedEncoding(bytes) : std::move(encoding)) {
  if (encoding_.empty() && firstFault(bytes) == kNowhere) {
    encoding_ = "UTF-8";
  } else if (encoding_.empty()) {
    refuseBinary(bytes);
    decodeLegacy(bytes);
    text_ = converted_;
  } else {
    requireKnownEncoding(encoding_);
    if (!convertToUtf8(bytes, encoding_, converted_) || !isUtf8(converted_)) {
      throw Error("Line {} is not {} text. Choose another encoding; or is the file cut short?",
                  withCommas(lineAt(converted_, converted_.size())), encoding_);
    }
    refuseBinary(converted_);
    text_ = converted_;
  }
  if (encoding_ != "UTF-8" && remarks_.warnings.empty()) {
    remarks_.notes.push_back(fmt::format("The text was read as {}.", encoding_));
  }
  while (text_.starts_with("\xEF\xBB\xBF")) text_.remove_prefix(3);
  if (text_.ends_with('\x1A')) text_.remove_suffix(1);  // the end-of-file mark of DOS
}

void DecodedText::decodeLegacy(std::string_view bytes) {
  const ForeignWords words = foreignWords(bytes);
  legacyWords_ = words.sample;
  if (words.utf8 >= words.latin + words.other) {
    converted_ = fromWindows1252(bytes, true);
    encoding_ = "UTF-8";
    remarks_.warnings.push_back(fmt::format(
        "The file mixes encodings: line {} is not UTF-8. Such letters were read as Windows-1252.",
        withCommas(lineAt(bytes, firstFault(bytes)))));
    return;
  }
  const CodePageGuess usual;
  CodePageGuess guess = guessLatinCodePage(words.sample);
  if (words.other > words.latin) {
    guess = {guessedEncoding(words.sample), true, {"Windows-1251", usual.encoding}};
  } else if (words.alien) {
    guess = {.doubtful = true, .rivals = guess.rivals};
  }
  encoding_ = guess.encoding;
  if (encoding_.empty() || encoding_ == usual.encoding ||
      !convertToUtf8(bytes, encoding_, converted_) || !isUtf8(converted_)) {
    encoding_ = usual.encoding;
    converted_ = fromWindows1252(bytes, false);
  }
  if (!guess.doubtful) return;
  const std::string shown = wordsAs(words.sample, encoding_);
  remarks_.warnings.push_back(fmt::format(
      "The file does not state its encoding, and {} is a guess. If {} looks wrong, choose the "
      "encoding in the import options.",
      encoding_, shown.empty() ? "the text" : inQuotes(shown)));
  std::erase_if(guess.rivals,
                [&](const auto& rival) { return asciiLower(rival) == asciiLower(encoding_); });
  guess.rivals.insert(guess.rivals.begin(), encoding_);  // to confirm it
  for (const std::string& rival : guess.rivals) {
    const std::string text = wordsAs(words.sample, rival);
    if (text.empty()) continue;
    remarks_.others.push_back(
        OtherReading::setting(fmt::format("{}: {}", rival, text), &ReadOptions::encoding, rival));
  }
}

bool convertToUtf8(std::string_view bytes, const std::string& encoding, std::string& text) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return false;
  const std::unique_ptr<void, decltype(&iconv_close)> closer(converter, iconv_close);
  char* input = const_cast<char*>(bytes.data());
  std::size_t left = bytes.size();
  std::string block(std::min<std::size_t>(1 << 16, 4 * left + 16), '\0');
  text.clear();
  while (left > 0) {
    char* output = block.data();
    std::size_t room = block.size();
    const bool failed =
        iconv(converter, &input, &left, &output, &room) == kNowhere && errno != E2BIG;
    text.append(block.data(), output);
    if (failed) return false;
  }
  return true;
}

bool isUtf8(std::string_view bytes) {
  for (std::size_t at = 0; (at = firstFaultIn(bytes, at, bytes.size())) != kNowhere; ++at) {
    if (bytes[at] != '\0') return false;
  }
  return true;
}

void appendUtf8(std::string& text, char32_t character) {
  utf8proc_uint8_t bytes[4];
  text.append(bytes, bytes + utf8proc_encode_char(static_cast<utf8proc_int32_t>(character), bytes));
}

std::string repairedUtf8(std::string_view bytes) { return fromWindows1252(bytes, true); }

std::string_view firstCharacters(std::string_view text, std::size_t count) {
  std::size_t end = 0;
  for (; count > 0 && end < text.size(); --count) {
    end += std::max<std::size_t>(sequenceLength(text.substr(end)), 1);
  }
  return text.substr(0, end);
}

std::string foldedText(const std::string& text) { return mapped(text, utf8proc_NFKC_Casefold); }

std::string normalizedText(std::string_view text) {
  std::string normal(trimmed(text));
  if (normal.find('\r') != kNowhere) {
    replaceAll(normal, "\r\n", '\n');
    replaceAll(normal, "\r", '\n');
  }
  if (isAscii(normal)) return normal;
  replaceAll(normal, "\u00A0", ' ');
  return std::string(trimmed(mapped(normal, utf8proc_NFC)));
}

}  // namespace kinscope
