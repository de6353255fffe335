#include "core/io/code_pages.h"

#include <utf8proc.h>

#include <algorithm>

#include "core/base/text.h"
#include "core/io/encoding.h"

namespace kinscope {
namespace {

// The accented letters of each language, in lower case.
using Alphabets = std::vector<std::u32string_view>;

struct CodePage {
  std::string name;
  Alphabets alphabets;
};

const std::vector<CodePage>& latinCodePages() {
  static const Alphabets western = {U"áéíóúñüï", U"àâæçéèêëîïôœùûü", U"äöüßé",       U"åäöéüšž",
                                    U"æøåéöü",   U"áàâãçéêíóôõúü",   U"àèéìòóùíïçú", U"äöüõšž"};
  static const Alphabets central = {
      U"áčďéěíňóřšťúůýžäľĺôŕ", U"ąćęłńóśźż", U"áéíóöőúüű", U"čćđšž", U"ăâîşţ", U"äöüß"};
  static const std::vector<CodePage> pages = {{"Windows-1252", western},
                                              {"CP850", western},
                                              {"Macintosh", western},
                                              {"Windows-1250", central},
                                              {"ISO-8859-2", central},
                                              {"CP852", central},
                                              {"Windows-1254", {U"çğıiöşüâîû"}},
                                              {"Windows-1257", {U"ąčęėįšųūž", U"āčēģīķļņšūž"}}};
  return pages;
}

std::u32string charactersOf(std::string_view text) {
  std::u32string characters;
  for (utf8proc_int32_t point = 0; !text.empty();) {
    const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                         static_cast<utf8proc_ssize_t>(text.size()), &point);
    if (length <= 0) break;
    characters += static_cast<char32_t>(point);
    text.remove_prefix(length);
  }
  return characters;
}

bool isAmong(char32_t character, std::u32string_view set) {
  return set.find(character) != std::u32string_view::npos;
}

bool hasCategory(std::u32string_view word, std::size_t at, utf8proc_category_t category) {
  return at < word.size() && utf8proc_category(static_cast<utf8proc_int32_t>(word[at])) == category;
}

bool oneAlphabetHas(const Alphabets& alphabets, std::u32string_view letters) {
  return std::any_of(alphabets.begin(), alphabets.end(), [&](std::u32string_view alphabet) {
    return letters.find_first_not_of(alphabet) == std::u32string_view::npos;
  });
}

enum Sense { kNonsense, kOdd, kSound };

// Adds the word's accented letters to `letters`.
Sense senseOf(std::u32string_view word, const Alphabets& alphabets, std::u32string& letters) {
  const auto lower = [&](std::size_t at) { return hasCategory(word, at, UTF8PROC_CATEGORY_LL); };
  const auto upper = [&](std::size_t at) { return hasCategory(word, at, UTF8PROC_CATEGORY_LU); };
  const auto letter = [&](std::size_t at) { return lower(at) || upper(at); };
  Sense sense = kSound;
  std::u32string own;
  for (std::size_t at = 0; at < word.size(); ++at) {
    const char32_t character = word[at];
    if (character < 0x80 || (at == 0 && character == U'µ')) continue;
    if (letter(at)) {
      if (upper(at) ? lower(at - 1) : (upper(at + 1) && character != U'ß')) return kNonsense;
      own += static_cast<char32_t>(utf8proc_tolower(static_cast<utf8proc_int32_t>(character)));
      // Italian has these at the ends of words, and no language has æ there.
      if (letter(at + 1) ? isAmong(own.back(), U"ìòù") : own.back() == U'æ') sense = kOdd;
    } else if (isAmong(character, U"–—\u00A0…·")) {
      if (lower(at - 1) && lower(at + 1)) sense = kOdd;
    } else if (!isAmong(character, U"’´")) {
      const bool edge = !letter(at - 1) || !letter(at + 1);
      if (!edge || !isAmong(character, U"‘“”„«»°ºª²®™©€•§¿¡")) return kNonsense;
      if (isAmong(character, U"‘„•§") && letter(at - 1)) sense = kOdd;
    }
  }
  letters += own;
  if (oneAlphabetHas(alphabets, own)) return sense;
  return oneAlphabetHas({U"áéíóúýþæöð"}, own) ? kOdd : kNonsense;
}

// The distinct runs of letters and high bytes.
std::vector<std::string> distinctRuns(std::string_view words, std::size_t shortest,
                                      std::size_t most) {
  const auto isHigh = [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; };
  const auto inRun = [&](char byte) {
    return isHigh(byte) || ((byte | 32) >= 'a' && (byte | 32) <= 'z');
  };
  std::vector<std::string> runs;
  for (auto at = words.begin(); at != words.end() && runs.size() < most;) {
    const auto first = std::find_if(at, words.end(), inRun);
    at = std::find_if_not(first, words.end(), inRun);
    const std::string run(first, at);
    if (run.size() >= shortest && std::any_of(first, at, isHigh) &&
        std::find(runs.begin(), runs.end(), run) == runs.end()) {
      runs.push_back(run);
    }
  }
  return runs;
}

struct PageScore {
  std::string name;
  std::string text;
  std::size_t points = 0;
  bool nonsense = false;
  bool oneLanguage = false;
};

PageScore scoreOf(const CodePage& page, const std::string& words) {
  PageScore score{page.name};
  if (!convertToUtf8(words, page.name, score.text)) return {page.name, {}, 0, true};
  std::u32string letters;
  for (const std::string& word : split(score.text, ' ')) {
    const Sense sense = senseOf(charactersOf(word), page.alphabets, letters);
    score.points += sense;
    score.nonsense = score.nonsense || sense == kNonsense;
  }
  score.oneLanguage = oneAlphabetHas(page.alphabets, letters);
  return score;
}

}  // namespace

CodePageGuess guessLatinCodePage(std::string_view words) {
  const std::string sample = join(distinctRuns(words, 3, 500), " ");
  if (sample.empty()) return {};
  std::vector<PageScore> scores;
  for (const CodePage& page : latinCodePages()) {
    PageScore score = scoreOf(page, sample);
    const auto same = [&](const PageScore& other) { return other.text == score.text; };
    if (scores.empty() ||
        (!score.text.empty() && std::none_of(scores.begin(), scores.end(), same))) {
      scores.push_back(std::move(score));
    }
  }
  const PageScore usual = scores.front();
  std::stable_sort(scores.begin(), scores.end(), [](const PageScore& a, const PageScore& b) {
    return std::pair(a.points, a.oneLanguage) > std::pair(b.points, b.oneLanguage);
  });
  CodePageGuess guess{.doubtful = usual.nonsense || scores.front().name != usual.name};
  if (usual.nonsense && scores.front().points > usual.points) guess.encoding = scores.front().name;
  for (const PageScore& score : scores) {
    if (score.name != guess.encoding && !score.text.empty() && guess.rivals.size() < 2) {
      guess.rivals.push_back(score.name);
    }
  }
  return guess;
}

std::string wordsAs(std::string_view words, const std::string& encoding) {
  std::vector<std::string> runs = distinctRuns(words, 3, 3);
  if (runs.empty()) runs = distinctRuns(words, 1, 3);
  std::string text;
  if (!convertToUtf8(join(runs, ", "), encoding, text) || !isUtf8(text)) return {};
  return std::string(firstCharacters(text, 28));
}

}  // namespace kinscope
