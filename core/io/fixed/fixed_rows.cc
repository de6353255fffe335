#include "core/io/fixed/fixed_rows.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/encoding.h"
#include "core/io/lines.h"
#include "core/io/number_text.h"

namespace kinscope {

// Walks through a text's lines.
class FixedRows::Lines {
 public:
  Lines(std::string_view text, Progress& progress)
      : rest_(text),
        onlyLineFeeds_(text.find('\r') == std::string_view::npos),
        progress_(progress) {}

  bool atEnd() const { return rest_.empty(); }
  std::string_view take() {
    const std::string_view line = rest_.substr(
        0, onlyLineFeeds_ ? rest_.find('\n')
                          : std::find_if(rest_.begin(), rest_.end(), isLineEnd) - rest_.begin());
    rest_.remove_prefix(nextLineStart(rest_, line.size()));
    progress_.check();
    return line;
  }

 private:
  std::string_view rest_;
  bool onlyLineFeeds_;
  Progress& progress_;
};

namespace {

std::string recordName(const Codebook::RecordType& type) {
  return type.label.empty() ? "record " + type.code : asciiLower(type.label);
}

bool isPersonRecord(const Codebook::RecordType& type) {
  return type.code == "P" || recordName(type).starts_with("person");
}

}  // namespace

FixedRows::FixedRows(std::string_view text, bool mayCountBytes, const Codebook& book,
                     const ReadOptions& options, std::size_t enoughRows, Progress& progress)
    : text_(text), book_(book) {
  progress.begin("Finding the lines", 0);
  Lines lines(text, progress);
  for (std::size_t line = 1; line < options.dataRow.value_or(book.firstLine) && !lines.atEnd();
       ++line) {
    lines.take();
  }
  if (!isAscii(text)) {
    // Lines in a row are equally long by one count, and seldom by the other.
    std::ptrdiff_t lead = 0;
    std::string_view before;
    for (Lines each = lines; mayCountBytes && !each.atEnd() && std::abs(lead) < 100;) {
      const std::string_view line = each.take();
      lead += line.size() == before.size();
      lead -= characterCount(line) == characterCount(before);
      before = line;
    }
    countsBytes_ = lead > 0;
  }
  if (book.recordTypes.size() > 1) {
    chooseRecords(lines, options.recordType);
    takeRecords(lines, enoughRows);
  } else {
    takeInTurn(lines, enoughRows);
  }
  if (count() == 0) throw Error("It has no rows of data.");
  for (std::size_t slot = 0; slot < slots_; ++slot) checkWidths(slot);
}

std::optional<std::size_t> FixedRows::slotOf(const Codebook::Variable& variable) const {
  if (slotTypes_.empty()) return variable.line;
  const std::vector<std::string>& types = variable.recordTypes;
  for (std::size_t slot = 0; slot < slots_; ++slot) {
    if (types.empty() || std::count(types.begin(), types.end(), slotTypes_[slot]->code) > 0)
      return slot;
  }
  return std::nullopt;
}

std::string_view FixedRows::cut(std::string_view line, const FixedField& field) const {
  const std::size_t width = field.end - field.start + 1;
  if (countsBytes_ || isAscii(line.substr(0, field.end))) {
    line = line.substr(std::min(field.start - 1, line.size()), width);
  } else {
    line = firstCharacters(line.substr(firstCharacters(line, field.start - 1).size()), width);
  }
  while (!line.empty() && line.front() == ' ') line.remove_prefix(1);
  while (!line.empty() && line.back() == ' ') line.remove_suffix(1);
  return line;
}

std::size_t FixedRows::widthOf(std::string_view line) const {
  return countsBytes_ ? line.size() : characterCount(line);
}

void FixedRows::takeInTurn(Lines lines, std::size_t enoughRows) {
  constexpr std::size_t kMostLinesPerRow = 1000;
  slots_ = book_.linesPerRow;
  if (slots_ > kMostLinesPerRow) {
    throw Error("Its layout is past the limit of {} lines in a row.", withCommas(kMostLinesPerRow));
  }
  std::size_t empty = 0;
  while (!lines.atEnd() && count() < enoughRows) {
    const std::string_view line = lines.take();
    // A line of spaces that is as long as the others is a row of missing values.
    const bool unlike = !lines_.empty() && line.size() != lines_.back().size();
    if (slots_ == 1 && (line.empty() || (unlike && trimmed(line).empty()))) {
      ++empty;
    } else {
      lines_.push_back(line);
    }
  }
  while (lines_.size() % slots_ != 0 && trimmed(lines_.back()).empty()) lines_.pop_back();
  if (lines_.size() % slots_ != 0) {
    throw Error("The file is cut short: its last row lacks some of its {} lines.", slots_);
  }
  if (empty > 0) remarks_.notes.push_back(fmt::format("Skipped {}.", counted(empty, "empty line")));
}

// A row takes the household and the person that come before it, where these are of a higher level.
void FixedRows::chooseRecords(Lines lines, const std::string& wanted) {
  const Codebook::Variable* variable = book_.find(book_.typeVariable);
  if (variable == nullptr) throw Error("Its layout does not say where the record type stands.");
  typeField_ = variable->field;
  const std::vector<Codebook::RecordType>& types = book_.recordTypes;
  auto own = std::find_if(types.begin(), types.end(), [&](const Codebook::RecordType& type) {
    return wanted.empty() ? isPersonRecord(type) : type.code == wanted;
  });
  if (own == types.end() && !wanted.empty()) {
    throw Error("Its layout has no record type {}. Choose another.", inQuotes(wanted));
  }
  if (own == types.end()) own = types.begin();
  recordType_ = own->code;
  slotTypes_ = {&*own};
  while (!lines.atEnd()) {
    const std::string_view code = cut(lines.take(), typeField_);
    if (code == own->code) break;
    for (const Codebook::RecordType& type : types) {
      const bool above = type.code == code && (type.key.empty() || isPersonRecord(type));
      if (!above || std::count(slotTypes_.begin(), slotTypes_.end(), &type) > 0) continue;
      slotTypes_.insert(slotTypes_.begin() + 1, &type);
    }
  }
  const auto top =
      std::find_if(types.begin(), types.end(), [](auto& type) { return type.key.empty(); });
  if (slotTypes_.size() == 1 && !own->key.empty() && top != types.end())
    slotTypes_.push_back(&*top);
  slots_ = slotTypes_.size();
}

void FixedRows::takeRecords(Lines lines, std::size_t enoughRows) {
  const auto numberOf = [&](std::string_view line) {
    return withCommas(lineAt(text_, line.data() - text_.data()));
  };
  // The key is checked against the highest record, if both have it.
  const Codebook::Variable* key = slots_ > 1 ? book_.find(slotTypes_[0]->key) : nullptr;
  for (const Codebook::RecordType* type : {slotTypes_.front(), slotTypes_.back()}) {
    if (key == nullptr) break;
    if (std::count(key->recordTypes.begin(), key->recordTypes.end(), type->code) == 0)
      key = nullptr;
  }
  std::vector<std::string_view> latest(slots_);
  std::size_t unused = 0;
  while (!lines.atEnd() && count() < enoughRows) {
    const std::string_view line = lines.take();
    if (trimmed(line).empty()) continue;
    const std::string_view code = cut(line, typeField_);
    const auto type = std::find_if(book_.recordTypes.begin(), book_.recordTypes.end(),
                                   [&](const auto& each) { return each.code == code; });
    if (type == book_.recordTypes.end()) {
      throw Error("Line {} has the record type {}, which its layout lacks.", numberOf(line),
                  inQuotes(repairedUtf8(code)));
    }
    const std::size_t slot =
        std::find(slotTypes_.begin(), slotTypes_.end(), &*type) - slotTypes_.begin();
    if (slot == slots_) continue;
    latest[slot] = line;
    if (slot > 0) {
      unused += slot + 1 == slots_;
      continue;
    }
    if (latest.back().empty()) {
      throw Error("Line {} has no {} above it. Is the start of the file missing?", numberOf(line),
                  recordName(*slotTypes_.back()));
    }
    if (slots_ > 1 && (count() == 0 || lines_.back().data() != latest.back().data())) --unused;
    if (key != nullptr && cut(line, key->field) != cut(latest.back(), key->field)) {
      throw Error(
          "Line {} has another {} than the {} above it. Is the file damaged or sorted anew?",
          numberOf(line), inQuotes(key->field.name), recordName(*slotTypes_.back()));
    }
    lines_.insert(lines_.end(), latest.begin(), latest.end());
  }
  std::vector<std::string> above;
  for (std::size_t slot = 1; slot < slots_; ++slot) above.push_back(recordName(*slotTypes_[slot]));
  const std::string own = recordName(*slotTypes_[0]);
  std::string note = "Each row is one " + own;
  if (!above.empty()) note += ", with the variables of its " + listed(above);
  if (unused > 0)
    note += fmt::format(". Left out {} with no {}", counted(unused, above.back()), own);
  remarks_.notes.push_back(note + ".");
}

void FixedRows::checkWidths(std::size_t slot) {
  FixedField last{.start = 0, .end = 0};
  for (const Codebook::Variable& variable : book_.variables) {
    if (slotOf(variable) == slot && variable.field.end > last.end) last = variable.field;
  }
  const bool lastIsText = last.end > 0 && book_.find(last.name)->type == ColumnType::Text;
  std::size_t shorter = 0, firstShort = 0, longest = 0, likeTheFirst = 0;
  const auto lineOf = [&](std::size_t row) { return lines_[row * slots_ + slot]; };
  const auto numberOf = [&](std::size_t row) {
    return withCommas(lineAt(text_, lineOf(row).data() - text_.data()));
  };
  const std::size_t firstWidth = widthOf(lineOf(0));
  for (std::size_t row = 0; row < count(); ++row) {
    const std::size_t width = widthOf(lineOf(row));
    const bool misfit = width <= last.end ? width < last.end && !lastIsText
                                          : !cut(lineOf(row), {{}, last.end + 1, width}).empty();
    if (book_.padsLines && misfit) {
      throw Error(
          "Line {} has {}, but its layout has {}. Is the file cut short, or is {} the "
          "codebook of another extract?",
          numberOf(row), counted(width, "character"), last.end, inQuotes(book_.source));
    }
    if (width != firstWidth && width < last.end && shorter++ == 0) firstShort = row;
    likeTheFirst += width == firstWidth;
    longest = std::max(longest, width);
  }
  if (longest < last.start) {
    remarks_.warnings.push_back(
        fmt::format("No line reaches {}, which starts at character {}. Check the layout.",
                    inQuotes(last.name), withCommas(last.start)));
  }
  // Where many lines end early, or in words, their writer left out the spaces at the end.
  if (shorter == 0 || 2 * likeTheFirst <= count() || firstWidth < longest) return;
  if (const auto end = cut(lineOf(0), last); !end.empty() && !isDigit(end.back())) return;
  if (lineOf(firstShort).data() + lineOf(firstShort).size() == text_.data() + text_.size()) {
    throw Error("The file is cut short in line {}. Save or copy it again.", numberOf(firstShort));
  }
  remarks_.warnings.push_back(
      fmt::format("Line {} is shorter than the others, as {} in all. Check that no value has "
                  "slipped out of its place.",
                  numberOf(firstShort), counted(shorter, "line is", "lines are")));
}

}  // namespace kinscope
