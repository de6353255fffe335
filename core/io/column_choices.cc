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

namespace kinscope {
namespace {

std::string cleanName(std::string_view written) {
  std::string name = normalizedText(written);
  std::replace_if(
      name.begin(), name.end(),
      [](char letter) { return static_cast<unsigned char>(letter) < 0x20; }, ' ');
  return std::string(trimmed(name));
}

// A file with the same flaw in a thousand columns needs no thousand messages.
void keepTheFirst(std::vector<std::string>& messages, std::string_view what) {
  constexpr std::size_t kMost = 12;
  if (messages.size() <= kMost + 1) return;
  const std::size_t more = messages.size() - kMost;
  messages.resize(kMost);
  messages.push_back(fmt::format("There are {} more {} on other columns.", withCommas(more), what));
}

}  // namespace

ColumnChoices::ColumnChoices(const std::vector<std::string>& header, const ReadOptions& options)
    : decimalMark_(options.decimalMark.value_or('.')), dateOrder_(options.dateOrder) {
  nameColumns(header);
  for (Choice& choice : choices_) choice.loaded = options.columns.empty();
  for (const std::string& name : options.columns) choiceFor(name).loaded = true;
  for (const auto& [name, type] : options.types) choiceFor(name).type = type;
  for (const MissingCodes& rule : options.missingCodes) {
    const auto declare = [&](Choice& choice) {
      choice.missingCodes.insert(choice.missingCodes.end(), rule.codes.begin(), rule.codes.end());
    };
    if (rule.columns.empty()) std::for_each(choices_.begin(), choices_.end(), declare);
    for (const std::string& name : rule.columns) declare(choiceFor(name));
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

ColumnChoices::Choice& ColumnChoices::choiceFor(const std::string& name) {
  for (Choice& choice : choices_) {
    if (choice.name == name) return choice;
  }
  std::vector<std::string> names;
  for (Choice& choice : choices_) {
    if (asciiLower(choice.name) == asciiLower(name)) return choice;
    names.push_back(choice.name);
  }
  throw Error("The import options name the column {}, which the file lacks.{}", inQuotes(name),
              didYouMean(name, names));
}

Table ColumnChoices::apply(std::vector<std::optional<Column>> columns, TextCells textCells) const {
  std::vector<Remarks> remarks(columns.size());
  std::vector<std::string> suspects(columns.size());
  parallelFor(columns.size(), [&](std::size_t j) {
    if (!columns[j]) return;
    const Choice& choice = choices_[j];
    Column column = withoutCodes(tidiedText(columns[j]->renamed(choice.name)), choice.missingCodes);
    columns[j].reset();
    if (choice.type || (column.isText() && textCells == TextCells::Untyped)) {
      column = typedColumn(column, {choice.type, decimalMark_, dateOrder_}, remarks[j]);
      column = withoutCodes(column, choice.missingCodes);
    }
    suspects[j] = suspectedCodes(column);
    columns[j] = std::move(column);
  });

  std::vector<Column> kept;
  std::vector<std::string> hints;
  Remarks all;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (columns[j]) kept.push_back(std::move(*columns[j]));
    if (!remarks[j].notes.empty()) all.notes.push_back(join(remarks[j].notes, " "));
    if (!remarks[j].warnings.empty()) all.warnings.push_back(join(remarks[j].warnings, " "));
    if (!suspects[j].empty())
      hints.push_back(fmt::format("{} in {}", suspects[j], inQuotes(name(j))));
  }
  Table table(std::move(kept));
  table.notes = std::move(all.notes);
  table.warnings = std::move(all.warnings);
  keepTheFirst(table.notes, "notes");
  keepTheFirst(table.warnings, "warnings");
  if (!renamed_.empty()) {
    table.notes.push_back(fmt::format("Columns with a repeated name became {}.", listed(renamed_)));
  }
  if (!hints.empty()) {
    table.warnings.push_back(
        fmt::format("Some values look like codes for a missing answer: {}. They count as numbers "
                    "until you declare them as missing codes in the import options.",
                    listed(hints)));
  }
  return table;
}

}  // namespace kinscope
