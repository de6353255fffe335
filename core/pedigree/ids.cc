#include "core/pedigree/ids.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/recode.h"
#include "core/data/text_pool.h"

namespace kinscope::pedigree {
namespace {

// Gives each distinct id a slot: by its offset where the ids are dense whole numbers, which spares
// a register all hashing, and else by a pool.
class IdSlots {
 public:
  IdSlots(std::span<const Column> columns, Progress& progress)
      : progress_(progress),
        text_(std::any_of(columns.begin(), columns.end(),
                          [&](const Column& column) { return column.isText(); })) {
    if (text_) return;
    double highest = -kInfinity;
    bool whole = true;
    for (const double id : columns.front().numbers()) {
      if (isMissing(id)) continue;
      lowest_ = std::min(lowest_, id);
      highest = std::max(highest, id);
      whole = whole && id == std::floor(id);
    }
    const double span = highest - lowest_;
    if (whole && span >= 0 && span < 8.0 * static_cast<double>(columns.front().size())) {
      dense_ = static_cast<std::size_t>(span) + 1;
    }
  }

  std::size_t count() const { return dense_ + pool_.size(); }

  std::vector<Person> of(const Column& column) {
    return text_ ? ofTexts(asTextColumn(column).texts()) : ofNumbers(column.numbers());
  }

 private:
  std::vector<Person> ofTexts(const Categories& texts) {
    std::vector<Person> slots(texts.codes.size(), kNobody), byCode(texts.count(), kNobody);
    for (std::size_t row = 0; row < slots.size(); ++row) {
      tick(row);
      const Code code = texts.codes[row];
      if (code == kMissingCode) continue;
      if (byCode[code] == kNobody) byCode[code] = pool_.add(texts.labels[code]);
      slots[row] = byCode[code];
    }
    return slots;
  }

  std::vector<Person> ofNumbers(const Numbers& ids) {
    std::vector<Person> slots(ids.size(), kNobody);
    for (std::size_t row = 0; row < slots.size(); ++row) {
      tick(row);
      const double id = ids[row] + 0.0, offset = id - lowest_;  // the sum turns -0 into 0
      if (offset >= 0 && offset < static_cast<double>(dense_) &&
          offset == static_cast<Person>(offset)) {
        slots[row] = static_cast<Person>(offset);
      } else if (!isMissing(id)) {
        slots[row] = dense_ + pool_.add({reinterpret_cast<const char*>(&id), sizeof id});
      }
    }
    return slots;
  }

  void tick(std::size_t row) {
    constexpr std::size_t kBatch = 1U << 16;
    if (row % kBatch == kBatch - 1) progress_.advance(kBatch);
  }

  Progress& progress_;
  bool text_;
  double lowest_ = kInfinity;
  std::size_t dense_ = 0;
  TextPool pool_;
};

[[noreturn]] void rejectRepeats(const Column& id, Row first, const std::vector<Row>& repeats) {
  std::string message = fmt::format("Rows {} and {} both have {} = {}.", first + 1,
                                    repeats.front() + 1, inQuotes(id.name()), id.textAt(first));
  if (repeats.size() > 1) {
    message += fmt::format(" An earlier id is also repeated in {}.",
                           rowsText(std::span(repeats).subspan(1)));
  }
  throw Error(message +
              " Each person needs one row and an id of their own. If ids start anew in each "
              "family, compute ids that include the family.");
}

}  // namespace

References resolveIds(const Column& id, std::span<const Column> references, Progress& progress) {
  std::vector<Column> all = {id};
  all.insert(all.end(), references.begin(), references.end());
  progress.begin("Matching ids", all.size() * id.size());
  IdSlots slots(all, progress);
  const std::vector<Person> own = slots.of(id);
  References result{.people = id.size()};
  for (const Column& column : references) result.columns.push_back(slots.of(column));

  std::vector<Person> holders(slots.count(), kNobody);
  std::vector<Row> repeats;
  for (Row row = 0; row < own.size(); ++row) {
    if (own[row] == kNobody) continue;
    if (holders[own[row]] == kNobody) holders[own[row]] = row;
    if (holders[own[row]] != row) repeats.push_back(row);
  }
  if (!repeats.empty()) rejectRepeats(id, holders[own[repeats.front()]], repeats);
  for (std::vector<Person>& column : result.columns) {
    for (Person& cell : column) {
      if (cell == kNobody) continue;
      if (holders[cell] == kNobody) holders[cell] = static_cast<Person>(result.people++);
      cell = holders[cell];
    }
  }
  return result;
}

bool isZeroId(const Column& column, Row row) {
  if (!column.isText()) return column.numbers()[row] == 0;
  if (column.missingAt(row)) return false;
  const Categories& texts = column.texts();
  return texts.labels[texts.codes[row]].find_first_not_of('0') == std::string::npos;
}

std::string rowsText(std::span<const Row> rows) {
  constexpr std::size_t kMostRows = 6;
  const std::size_t shown = rows.size() > kMostRows ? kMostRows - 1 : rows.size();
  std::vector<std::string> words;
  for (const Row row : rows.first(shown)) words.push_back(std::to_string(row + 1));
  if (shown < rows.size()) words.push_back(withCommas(rows.size() - shown) + " more");
  return (rows.size() == 1 ? "row " : "rows ") + listed(words);
}

}  // namespace kinscope::pedigree
