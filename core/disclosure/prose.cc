#include "core/disclosure/prose.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/text.h"
#include "core/disclosure/words.h"

namespace kinscope {
namespace {

// Each list has a space on either side of each word. A noun stands in the singular.
constexpr std::string_view kPeopleNouns =
    " row line record observation cell value date id person people child children son daughter "
    "mother father parent uncle twin birth sibling brother sister relative founder men man women "
    "woman pair couple family families sibship household cluster block unit surname ";
constexpr std::string_view kThingNouns =
    " column variable label heading character byte draw refit start repetition replicate run note "
    "coefficient regressor instrument parameter estimate moment kinship generation gene step "
    "point window bin class classes group categories category place strata stratum standard "
    "significant digit formula ";
// What a whole number follows when it is a place in a file, and when it is an ordinal.
constexpr std::string_view kPlaceWords = " row rows line lines cell id ";
constexpr std::string_view kOrdinalWords = " step parity first table seed ";
// What 1 or 100 follows when it is the end of a scale.
constexpr std::string_view kScaleWords = " from to or is ";
constexpr std::string_view kFixedPhrases[] = {"2SLS", "N−1", "G−1", "n − 1", "√5", "UTF-8"};

bool isAmong(std::string_view list, std::string_view word) {
  return !word.empty() && list.find(" " + asciiLower(word) + " ") != std::string_view::npos;
}

bool isNounAmong(std::string_view list, std::string_view word) {
  return isAmong(list, word) ||
         (word.ends_with('s') && isAmong(list, word.substr(0, word.size() - 1)));
}

std::string roundedText(const Word& word, const DisclosureRules& rules) {
  const double rounded = rules.rounded(word.number);
  return word.decimals && rounded != word.number ? exactText(rounded) : std::string(word.text);
}

}  // namespace

// One message, word by word.
class ProseScreen::Reading {
 public:
  Reading(const ProseScreen& screen, const std::string& text)
      : screen_(screen), rules_(*screen.rules_), text_(text), words_(wordsOf(text)) {
    roles_.resize(words_.size(), Role::Unknown);
    for (const std::string_view phrase : kFixedPhrases) mark(phrase, Role::Harmless);
    for (const Mention& one : screen.vocabulary_->phrases()) {
      mark(one.phrase, one.countsPeople ? Role::Count : Role::Harmless);
    }
    for (std::size_t i = words_.size(); i-- > 0;) {
      if (roles_[i] == Role::Unknown) roles_[i] = roleOf(i);
    }
    for (std::size_t i = 0; i < words_.size(); ++i) markSecretAt(i);
  }

  std::string screened(Finding& finding) const {
    bool guarded = countsGiveAway(0);
    std::string result;
    for (std::size_t i = 0; i < words_.size(); ++i) {
      const Word& word = words_[i];
      if (endsSentence(i)) guarded = countsGiveAway(i + 1);
      if (roles_[i] == Role::Secret) continue;
      std::optional<Objection> objection;
      if (roles_[i] == Role::Unknown) objection = Objection::Cited;
      if (roles_[i] == Role::Count && word.number > 0) {
        objection = screen_.judge_->objectionToCount(word.number);
        if (!objection && guarded && !isPartOfCount(i)) objection = Objection::GivesAway;
      }
      if (objection) ++finding.withheld[*objection];
      result += objection == Objection::FewPeople ? fmt::format("<{}", rules_.minCount)
                : objection                       ? kBlank
                : roles_[i] == Role::Count
                    ? withCommas(static_cast<std::size_t>(rules_.roundedCount(word.number)))
                    : roundedText(word, rules_);
      if (objection == Objection::FewPeople && word.number == 1) i = pluralise(i, result);
    }
    return result;
  }

 private:
  enum class Role { Unknown, Harmless, Count, Secret };  // the last goes on from a blank

  // "<10 row" would say that it is one. Returns the last word that it has written.
  std::size_t pluralise(std::size_t i, std::string& result) const {
    static const std::map<std::string_view, std::string_view> kPlurals = {
        {"person", "people"}, {"family", "families"}, {"child", "children"}, {"is", "are"},
        {"has", "have"},      {"was", "were"},        {"does", "do"},        {"that", "that"}};
    bool hasNoun = false;
    for (std::string_view word = after(i); !word.empty(); word = after(i += 2)) {
      const auto plural = kPlurals.find(word);
      const bool noun = !hasNoun && isAmong(kPeopleNouns, word);
      if (plural == kPlurals.end() && !noun) break;
      hasNoun = true;
      result +=
          plural != kPlurals.end() ? fmt::format(" {}", plural->second) : fmt::format(" {}s", word);
    }
    return i;
  }

  // The words that a phrase covers wholly, where it cuts none but those between.
  void mark(std::string_view phrase, Role role) {
    for (std::size_t at = text_.find(phrase); at != std::string::npos && !phrase.empty();
         at = text_.find(phrase, at + 1)) {
      for (std::size_t i = 0; i < words_.size(); ++i) {
        const Word& word = words_[i];
        if (word.start < at || word.start + word.text.size() > at + phrase.size()) continue;
        if (roles_[i] != Role::Count) roles_[i] = word.isWhole() ? role : Role::Harmless;
      }
    }
  }

  // A label may be an everyday word as well. So a single word is taken for one only after "=", or
  // if it has a capital and starts no sentence.
  void markSecretAt(std::size_t first) {
    constexpr std::size_t kMostPieces = 12;
    if (words_[first].kind != Word::Kind::Letters) return;
    const std::string_view lead = first > 0 ? words_[first - 1].text : ". ";
    const std::string word(words_[first].text);
    const bool everyday = !lead.ends_with("= ") && (word.size() < 3 || word == asciiLower(word) ||
                                                    lead.ends_with(". ") || lead.ends_with(": "));
    const std::size_t start = words_[first].start,
                      end = std::min(first + kMostPieces, words_.size());
    for (std::size_t last = first + (everyday ? 1 : 0); last < end; ++last) {
      const std::size_t length = words_[last].start + words_[last].text.size() - start;
      if (!screen_.vocabulary_->isSecret(text_.substr(start, length))) continue;
      std::fill(roles_.begin() + first, roles_.begin() + last + 1, Role::Secret);
      roles_[first] = Role::Unknown;
    }
  }

  // The word one space on, or back; empty if there is none.
  std::string_view after(std::size_t i) const {
    return i + 2 < words_.size() && words_[i + 1].text == " " ? words_[i + 2].text : "";
  }
  std::string_view before(std::size_t i) const {
    return i >= 2 && words_[i - 1].text == " " ? words_[i - 2].text : "";
  }

  // The roles of the later words are known.
  Role roleOf(std::size_t i) const {
    const Word& word = words_[i];
    const auto harmlessIf = [](bool known) { return known ? Role::Harmless : Role::Unknown; };
    switch (word.kind) {
      case Word::Kind::Between:
      case Word::Kind::Letters:
        return Role::Harmless;
      case Word::Kind::Quote:
        return harmlessIf(screen_.vocabulary_->hasQuote(word.text));
      case Word::Kind::Code:
        return Role::Unknown;
      case Word::Kind::Number:
        break;
    }
    if (isAmong(kPlaceWords, before(i))) return Role::Unknown;
    if (i + 1 < words_.size() && words_[i + 1].text.starts_with('%')) {
      return harmlessIf(!isShareOfFew(word.number));
    }
    if (word.isWhole()) {
      if (const Role role = roleOfWhole(i); role != Role::Unknown) return role;
      const bool endsScale =
          (word.number == 1 || word.number == 100) && isAmong(kScaleWords, before(i));
      if (word.number == 0 || endsScale) return Role::Harmless;
      return harmlessIf(!rules_.isFew(word.number) && screen_.vocabulary_->hasSetting(word.number));
    }
    const double half = 0.5 * std::pow(10.0, -word.decimals.value_or(0));
    return harmlessIf(screen_.vocabulary_->hasSetting(word.number) ||
                      screen_.vocabulary_->hasReleased(word.number, half));
  }

  Role roleOfWhole(std::size_t i) const {
    // An earlier screening wrote "<10".
    if (i > 0 && words_[i - 1].text.ends_with('<') && words_[i].number == rules_.minCount) {
      return Role::Harmless;
    }
    if (isAmong(kOrdinalWords, before(i))) return Role::Harmless;
    if (text_.rfind("; dropped ", words_[i].start) != std::string::npos && !after(i).empty() &&
        (before(i) == "dropped" || before(i) == "and" || words_[i - 1].text == ", ")) {
      return Role::Count;  // in a sample's summary
    }
    if ((before(i) == "to" || before(i) == "into") && before(i - 2) == "rows") return Role::Count;
    const std::string_view next = after(i);
    if (next == "more" && after(i + 2).empty()) return Role::Count;
    if (next.empty() || words_[i + 2].kind != Word::Kind::Letters) return Role::Unknown;
    if (next == "of") {  // "753 of 800 rows", "753 of the 800 rows"
      const bool blanked = i + 4 < words_.size() && words_[i + 3].text.find(kBlank) == 1;
      if (blanked && isNounAmong(kPeopleNouns, words_[i + 4].text)) return Role::Count;
      const std::size_t link = after(i + 2) == "the" ? i + 4 : i + 2;
      const bool whole = !after(link).empty() && words_[link + 2].isWhole();
      if (whole) return roles_[link + 2] == Role::Count ? Role::Count : roleOfWhole(link + 2);
    }
    // The noun may follow an adjective, which is longer than "and", "in", "with" or "for".
    for (const std::string_view noun :
         {next, next.size() > 4 || next == "more" ? after(i + 2) : ""}) {
      if (isNounAmong(kPeopleNouns, noun) || noun == "degrees") return Role::Count;
      if (isNounAmong(kThingNouns, noun)) return Role::Harmless;
    }
    return Role::Unknown;
  }

  // The first of "753 of 800 rows".
  bool isPartOfCount(std::size_t i) const {
    const auto isCount = [](Role role) { return role == Role::Count; };
    return after(i) == "of" && std::none_of(roles_.begin(), roles_.begin() + i, isCount) &&
           std::any_of(roles_.begin() + i + 1, roles_.begin() + std::min(i + 7, roles_.size()),
                       isCount);
  }

  // Round percentages are levels and thresholds.
  bool isShareOfFew(double percent) const {
    return std::fmod(percent, 5) != 0 && !screen_.vocabulary_->hasSetting(percent / 100) &&
           rules_.isFew(std::min(percent, 100 - percent) / 100 * screen_.people_);
  }

  bool endsSentence(std::size_t i) const { return words_[i].text.ends_with(". "); }

  // Of the sentence that starts there.
  bool countsGiveAway(std::size_t first) const {
    std::optional<double> part;
    for (std::size_t i = first; i < words_.size() && !endsSentence(i); ++i) {
      if (roles_[i] != Role::Count) continue;
      const double count = words_[i].number;
      if (rules_.isFew(count) || (part && rules_.isFew(count - *part))) return true;
      part = after(i) == "of" ? std::optional(count) : std::nullopt;
    }
    return false;
  }

  const ProseScreen& screen_;
  const DisclosureRules& rules_;
  std::string_view text_;
  std::vector<Word> words_;
  std::vector<Role> roles_;
};

std::string ProseScreen::screened(const std::string& text, Finding& finding) const {
  return Reading(*this, text).screened(finding);
}

std::string withRoundedNumbers(const std::string& text, const DisclosureRules& rules) {
  std::string result;
  for (const Word& word : wordsOf(text)) result += roundedText(word, rules);
  return result;
}

}  // namespace kinscope
