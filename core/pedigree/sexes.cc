#include "core/pedigree/sexes.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/categories.h"

namespace kinscope::pedigree {
namespace {

Sex sexOfWord(const std::string& word) {
  static const BySex<std::vector<std::string>> kWords = {
      split("m male males man men masculine boy h v hombre varon varón homme mann", ' '),
      split("f female females woman women feminine girl w mujer femme frau vrouw", ' ')};
  for (const Sex sex : kinship::kSexes) {
    if (std::count(kWords[sex].begin(), kWords[sex].end(), word) > 0) return sex;
  }
  return kEitherSex;
}

// The values of a column, and the sex that each has been given so far.
class SexCoding {
 public:
  explicit SexCoding(const Column& column) : column_(column), values_(categorize(column)) {
    constexpr std::size_t kMostValues = 30;
    if (values_.count() > kMostValues) {
      throw Error("{} has {} values, so it cannot be the sex. Choose another variable.",
                  inQuotes(column.name()), withCommas(values_.count()));
    }
    sexes_.assign(values_.count(), kEitherSex);
    cells_.resize(values_.count());
    for (const std::string& label : values_.labels) words_.push_back(asciiLower(trimmed(label)));
    for (std::size_t row = 0; row < column.size(); ++row) {
      const Code code = values_.codes[row];
      if (code != kMissingCode && cells_[code].empty()) cells_[code] = column.textAt(row);
    }
  }

  bool knows(Sex sex) const { return std::count(sexes_.begin(), sexes_.end(), sex) > 0; }
  bool occurs(const std::string& value) const {
    return std::count(words_.begin(), words_.end(), value) +
               std::count(cells_.begin(), cells_.end(), value) >
           0;
  }
  void assign(const std::string& value, Sex sex) {
    for (std::size_t code = 0; code < sexes_.size(); ++code) {
      const bool named = words_[code] == value || cells_[code] == value;
      if (named && sexes_[code] == kEitherSex) sexes_[code] = sex;
    }
  }

  void byStatement(const std::string& stated, Sex sex) {
    const std::string value = asciiLower(trimmed(stated));
    if (value.empty()) return;
    if (!occurs(value)) {
      throw Error("{} has no value {} to stand for {}. Its values are {}.",
                  inQuotes(column_.name()), inQuotes(stated), sex == kMale ? "men" : "women",
                  valueList());
    }
    assign(value, sex);
  }

  void byWords() {
    // Beside a Spanish H or V, an M is a woman; but a Dutch V is one too.
    if (occurs("v") && occurs("m") && !knows(kMale) && !knows(kFemale)) return;
    if (occurs("h") && !occurs("f") && !knows(kFemale)) assign("m", kFemale);
    const BySex<bool> open = {!knows(kMale), !knows(kFemale)};
    for (const std::string& word : words_) {
      const Sex sex = sexOfWord(word);
      if (sex != kEitherSex && open[sex]) assign(word, sex);
    }
  }

  void byParents(std::span<const Person> parents, Sex sex) {
    if (knows(sex)) return;
    std::vector<std::size_t> counts(sexes_.size());
    for (const Person parent : parents) {
      if (parent >= column_.size() || values_.codes[parent] == kMissingCode) continue;
      ++counts[values_.codes[parent]];
    }
    const auto most = std::max_element(counts.begin(), counts.end());
    if (most != counts.end() && *most > 0) assign(words_[most - counts.begin()], sex);
  }

  void byConvention() {
    if (knows(kMale) || knows(kFemale)) return;
    const Sex named = sexOfWord(asciiLower(column_.name()));
    if (occurs("2")) {
      assign("1", kMale);
      assign("2", kFemale);
    } else if (named != kEitherSex) {
      assign("1", named);
      assign("0", opposite(named));
    }
  }

  void byElimination() {
    const auto open = std::find(sexes_.begin(), sexes_.end(), kEitherSex);
    if (sexes_.size() != 2 || open == sexes_.end() || knows(kMale) == knows(kFemale)) return;
    const std::string& word = words_[open - sexes_.begin()];
    if (word != "u" && word != "unknown" && word != "?") *open = knows(kMale) ? kFemale : kMale;
  }

  Sexes result() const {
    if (!knows(kMale) && !knows(kFemale)) {
      if (sexes_.empty()) throw Error("{} is empty in every row.", inQuotes(column_.name()));
      throw Error("Which value of {} stands for men? It has {}. Enter it as “Value for men”.",
                  inQuotes(column_.name()), valueList());
    }
    Sexes sexes;
    for (std::size_t code = 0; code < sexes_.size(); ++code) {
      sexes.values[sexes_[code]].push_back(values_.labels[code]);
    }
    sexes.ofRow.reserve(column_.size());
    for (const Code code : values_.codes) {
      sexes.ofRow.push_back(code == kMissingCode ? kEitherSex : sexes_[code]);
    }
    return sexes;
  }

 private:
  std::string valueList() const {
    std::vector<std::string> quoted;
    for (const std::string& label : values_.labels) quoted.push_back(inQuotes(label));
    return listed(quoted);
  }

  const Column& column_;
  Categories values_;
  std::vector<std::string> words_;  // the labels in lower case
  std::vector<std::string> cells_;  // the values without their labels
  std::vector<Sex> sexes_;
};

}  // namespace

Sexes readSexes(const Column& column, const BySex<std::string>& stated,
                const BySex<std::span<const Person>>& parents) {
  if (!stated[kMale].empty() && asciiLower(stated[kMale]) == asciiLower(stated[kFemale])) {
    throw Error("{} cannot stand for both men and women.", inQuotes(stated[kMale]));
  }
  SexCoding coding(column);
  for (const Sex sex : kinship::kSexes) coding.byStatement(stated[sex], sex);
  coding.byWords();
  for (const Sex sex : kinship::kSexes) coding.byParents(parents[sex], sex);
  coding.byConvention();
  coding.byElimination();
  return coding.result();
}

}  // namespace kinscope::pedigree
