#include "core/surnames/spelling.h"

#include <utf8proc.h>

#include <vector>

#include "core/data/recode.h"

namespace kinscope::surnames {
namespace {

using Letter = utf8proc_int32_t;

// In lower case, with each accent after its letter.
std::vector<Letter> foldedLetters(const std::string& text) {
  const auto decompose = [&](std::vector<Letter>& into) {
    return utf8proc_decompose(
        reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), into.data(),
        std::ssize(into), static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD));
  };
  std::vector<Letter> letters(text.size());
  auto length = decompose(letters);
  if (length > std::ssize(letters)) {
    letters.resize(length);
    length = decompose(letters);
  }
  if (length < 0) {  // not UTF-8, so its bytes must do
    letters.clear();
    for (const unsigned char byte : text) letters.push_back(byte);
    return letters;
  }
  letters.resize(length);
  return letters;
}

bool isBlank(Letter letter) {
  return letter <= ' ' || utf8proc_category(letter) == UTF8PROC_CATEGORY_ZS;
}

bool isIgnored(Letter letter, Letter before, Ignore ignore) {
  constexpr Letter kFirstAccent = 0x300, kLastAccent = 0x36F, kTilde = 0x303;
  if (letter >= kFirstAccent && letter <= kLastAccent) {
    return ignore >= (letter == kTilde && before == 'n' ? Ignore::Tilde : Ignore::Accents);
  }
  const bool mark = std::u32string_view(U"-‐‑–'’`´.·").find(letter) != std::u32string_view::npos;
  return ignore >= Ignore::Punctuation && (mark || isBlank(letter));
}

}  // namespace

std::string comparableSurname(const std::string& surname, Ignore ignore) {
  std::vector<Letter> letters = foldedLetters(surname);
  while (!letters.empty() && isBlank(letters.back())) letters.pop_back();
  std::string form;
  Letter before = 0;
  for (const Letter letter : letters) {
    if (!isIgnored(letter, before, ignore) && !(form.empty() && isBlank(letter))) {
      utf8proc_uint8_t bytes[4];
      form.append(bytes, bytes + utf8proc_encode_char(letter, bytes));
    }
    before = letter;
  }
  return form;
}

Column comparableSurnames(const Column& surnames, Ignore ignore) {
  Column text = asTextColumn(surnames);
  if (!surnames.isText()) return text;
  std::vector<std::string> forms;
  forms.reserve(text.texts().count());
  for (const std::string& label : text.texts().labels) {
    forms.push_back(comparableSurname(label, ignore));
  }
  return relabelled(text, forms);
}

}  // namespace kinscope::surnames
