#include "core/io/gedcom/ansel.h"

#include "core/io/encoding.h"

namespace kinscope::gedcom {

std::string fromAnsel(std::string_view bytes) {
  constexpr std::u16string_view kFrom0xA0 =
      u"\uFFFDŁØĐÞÆŒʹ·♭®±ƠƯʼ\uFFFD"
      u"ʻłøđþæœʺı£ð\uFFFDơư□■"
      u"°ℓ℗©♯¿¡ß€\uFFFD\uFFFD\uFFFD\uFFFDeoß";
  // Accents, which ANSEL puts before their letter and Unicode after it.
  constexpr std::u16string_view kFrom0xE0 =
      u"\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030C\u030A\uFE20\uFE21\u0315\u030B"
      u"\u0310\u0327\u0328\u0323\u0324\u0325\u0333\u0332\u0326\u031C\u032E\uFE22\uFE23\u0338\uFFFD"
      u"\u0313\uFFFD";
  static_assert(kFrom0xA0.size() == 48 && kFrom0xE0.size() == 32);
  std::string text, accents;
  text.reserve(bytes.size());
  for (const char letter : bytes) {
    const std::size_t byte = static_cast<unsigned char>(letter);
    if (byte >= 0xE0) {
      appendUtf8(accents, kFrom0xE0[byte - 0xE0]);
      continue;
    }
    if (byte < 0x80) {
      text += letter;
    } else {
      appendUtf8(text, byte >= 0xA0 && byte < 0xD0 ? kFrom0xA0[byte - 0xA0] : u'\uFFFD');
    }
    if (byte >= ' ') text += accents;
    accents.clear();
  }
  return text;
}

}  // namespace kinscope::gedcom
