#include "core/io/column_choices.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/io/column_typing.h"
#include "core/io/encoding.h"
#include "core/io/missing_codes.h"
#include "core/io/number_text.h"
#include "core/io/suspected_codes.h"

namespace kinscope {
namespace {

std::string cleanName(std::string_view written) {
  std::string name = normalizedText(written);
  std::replace_if(
      name.begin(), name.end(),
      [](char letter) { return static_cast<unsigned char>(letter) < 0x20; }, ' ');
  return std::string(trimmed(name));
}

// A file with the same flaw in a thousand columns needs no thousand messages. Returns those that
// its last message stands for.
std::vector<std::string> keepTheFirst(std::vector<std::string>& messages, std::string_view what) {
  constexpr std::size_t kMost = 12;
  if (messages.size() <= kMost + 1) return {};
  std::vector<std::string> more(messages.begin() + kMost, messages.end());
  messages.resize(kMost);
  messages.push_back(
      fmt::format("There are {} more {} on other columns.", withCommas(more.size()), what));
  return more;
}

// Each entry holds the suspected codes of one column.
void hintAtCodes(const std::vector<MissingCodes>& suspects, Remarks& remarks) {
  if (suspects.empty()) return;
  std::vector<std::string> hints;
  hints.reserve(suspects.size());
  for (const MissingCodes& each : suspects) {
    hints.push_back(fmt::format("{} in {}", join(each.codes, "/"), inQuotes(each.columns[0])));
  }
  remarks.warnings.push_back(
      fmt::format("Some values look like codes for a missing answer: {}. They count as values "
                  "until you declare them as missing codes in the import options.",
                  listed(hints)));
  for (const MissingCodes& each : suspects) {
    remarks.columns[remarks.warnings.back()].insert(each.columns[0]);
  }
  const auto declare = [suspects](ReadOptions& options) {
    options.missingCodes.insert(options.missingCodes.end(), suspects.begin(), suspects.end());
  };
  remarks.others.insert(remarks.others.begin(), {"Declare the codes", declare});
}

}  // namespace

ColumnChoices::ColumnChoices(const std::vector<std::string>& header, const ReadOptions& options)
    : options_(options) {
  nameColumns(header);
  for (Choice& choice : choices_) choice.loaded = options.columns.empty();
  for (const std::string& name : options.columns) choices_[indexOf(name)].loaded = true;
  for (const auto& [name, type] : options.types) choices_[indexOf(name)].type = type;
  for (const MissingCodes& rule : options.missingCodes) {
    const auto declare = [&](Choice& choice) {
      choice.missingCodes.insert(choice.missingCodes.end(), rule.codes.begin(), rule.codes.end());
    };
    if (rule.columns.empty()) std::for_each(choices_.begin(), choices_.end(), declare);
    for (const std::string& name : rule.columns) declare(choices_[indexOf(name)]);
  }
}

void ColumnChoices::nameColumns(const std::vector<std::string>& header) {
  std::unordered_set<std::string> taken;
  std::vector<std::size_t> unnamed;
  for (const std::string& written : header) {
    choices_.push_back({cleanName(written)});
    const std::string& name = choices_.back().name;
    if (name.empty() || !taken.insert(name).second) unnamed.push_back(choices_.size() - 1);
  }
  std::unordered_map<std::string, int> copies;
  for (const std::size_t j : unnamed) {
    std::string& name = choices_[j].name;
    const bool repeated = !name.empty();
    const std::string stem = repeated ? name : fmt::format("v{}", j + 1);
    for (name = stem; !taken.insert(name).second;) {
      name = fmt::format("{}_{}", stem, ++copies[stem] + 1);
    }
    if (repeated) renamed_.push_back(inQuotes(name));
  }
}

std::size_t ColumnChoices::indexOf(const std::string& name) const {
  for (std::size_t j = 0; j < choices_.size(); ++j) {
    if (choices_[j].name == name) return j;
  }
  std::vector<std::string> names;
  for (const Choice& choice : choices_) {
    if (asciiLower(choice.name) == asciiLower(name)) return names.size();
    names.push_back(choice.name);
  }
  throw Error("The import options name the column {}, which the file lacks.{}", inQuotes(name),
              didYouMean(name, names));
}

// A code that is declared for many columns need occur in only one.
void ColumnChoices::warnOfUnmatchedCodes(const std::vector<std::set<std::string>>& matched,
                                         Remarks& remarks) const {
  std::vector<std::string> unmatched;
  for (const MissingCodes& rule : options_.missingCodes) {
    std::set<std::string> found;
    std::vector<std::string> names;
    for (std::size_t i = 0; i < (rule.columns.empty() ? choices_.size() : rule.columns.size());
         ++i) {
      const std::size_t j = rule.columns.empty() ? i : indexOf(rule.columns[i]);
      found.insert(matched[j].begin(), matched[j].end());
      if (loads(j)) names.push_back(inQuotes(name(j)));
    }
    for (const std::string& code : rule.codes) {
      if (names.empty() || found.contains(code) || isMissingWord(code)) continue;
      unmatched.push_back(inQuotes(code) +
                          (rule.columns.empty() ? "" : " in " + listed(names, "or", 3)));
    }
  }
  if (unmatched.empty()) return;
  remarks.warnings.push_back(fmt::format(
      "No cell matches the declared missing code {}. Correct or remove it in the import options.",
      listed(unmatched, "or")));
}

Table ColumnChoices::apply(std::vector<std::optional<Column>> columns, TextCells textCells) const {
  std::vector<Remarks> remarks(columns.size());
  std::vector<MissingCodes> suspects(columns.size());
  std::vector<std::set<std::string>> matched(columns.size());
  const char mark = options_.decimalMark.value_or('.');
  parallelFor(columns.size(), [&](std::size_t j) {
    if (!columns[j]) return;
    const Choice& choice = choices_[j];
    Column column = withoutCodes(tidiedText(columns[j]->renamed(choice.name)), choice.missingCodes,
                                 mark, matched[j]);
    columns[j].reset();
    if (choice.type || (column.isText() && textCells == TextCells::Untyped)) {
      column = typedColumn(column, {choice.type, mark, options_.dateOrder, options_.noneIsZero},
                           remarks[j]);
      if (!column.isText()) column = withoutCodes(column, choice.missingCodes, mark, matched[j]);
    }
    suspects[j] = {suspectedCodes(column), {choice.name}};
    columns[j] = std::move(column);
  });

  std::vector<Column> kept;
  Remarks all;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (columns[j]) kept.push_back(std::move(*columns[j]));
    if (!remarks[j].notes.empty()) remarks[j].notes = {join(remarks[j].notes, " ")};
    if (!remarks[j].warnings.empty()) {
      remarks[j].warnings = {join(remarks[j].warnings, " ")};
      remarks[j].columns[remarks[j].warnings.front()] = {choices_[j].name};
    }
    all.add(remarks[j]);
  }
  keepTheFirst(all.notes, "notes");
  for (const std::string& warning : keepTheFirst(all.warnings, "warnings")) {
    all.columns[all.warnings.back()].merge(all.columns.extract(warning).mapped());
  }
  if (!renamed_.empty()) {
    all.notes.push_back(fmt::format("Columns with a repeated name became {}.", listed(renamed_)));
  }
  warnOfUnmatchedCodes(matched, all);
  std::erase_if(suspects, [](const MissingCodes& each) { return each.codes.empty(); });
  hintAtCodes(suspects, all);
  Table table(std::move(kept));
  all.prependTo(table);
  return table;
}

}  // namespace kinscope
