#include "core/io/csv_cursor.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/limits.h"

namespace kinscope {

void CsvFault::report(std::string_view text) const {
  throw Error("Line {} {}", withCommas(lineAt(text, offset)), problem);
}

CsvCursor::Cell CsvCursor::cell() {
  skipPadding();
  if (quoting_ == Quoting::Backslash) return escapedCell();
  if (std::string_view text; at_ != end_ && *at_ == '"' && readQuoted(text)) return {text, true};
  const char* start = at_;
  const char* stop = start;
  while (!endsCell(stop)) ++stop;
  at_ = stop;
  requireCellSize(start, stop);
  while (stop != start && isPadding(stop[-1])) --stop;
  return {{start, static_cast<std::size_t>(stop - start)}};
}

void CsvCursor::skipRecord() {
  do {
    cell();
  } while (nextCell());
}

bool CsvCursor::skipIfEmpty() {
  const char* at = at_;
  while (at != end_ && !isLineEnd(*at)) {
    if (*at == separator_ || isPadding(*at)) {
      ++at;
    } else if (end_ - at >= 2 && at[0] == '"' && at[1] == '"' && endsCell(at + 2)) {
      at += 2;
    } else {
      return false;
    }
  }
  at_ = at;
  nextCell();
  return true;
}

CsvFault CsvCursor::openQuote() const {
  return {offset(),
          "opens a quote that is not closed where its cell ends. Close it, write a quote inside a "
          "cell as two, or choose how quotes are read in the import options."};
}

CsvCursor::Cell CsvCursor::escapedCell() {
  const bool quoted = at_ != end_ && *at_ == '"';
  const char* at = at_ + quoted;
  unescaped_.clear();
  for (; quoted || !endsCell(at); unescaped_ += *at++) {
    if (at == end_) throw openQuote();
    requireCellSize(at_, at);
    const bool last = at + 1 == end_;
    if (*at == '\\' && !last && (at[1] == '\\' || (quoted ? at[1] == '"' : endsCell(at + 1)))) {
      ++at;
    } else if (quoted && *at == '"' && (++at == end_ || *at != '"')) {
      break;
    }
  }
  while (!endsCell(at) && isPadding(*at)) ++at;
  if (!endsCell(at)) throw openQuote();
  at_ = at;
  return {quoted ? std::string_view(unescaped_) : trimmed(unescaped_), quoted};
}

// Returns false for a cell that merely starts with a quoted word, such as "Big" Joe.
bool CsvCursor::readQuoted(std::string_view& text) {
  const bool loose = quoting_ == Quoting::Loose;
  if (loose) {
    const char* next = at_ + 1;
    while (!endsCell(next) && isPadding(*next)) ++next;
    if (endsCell(next)) return false;
  }
  const auto nextQuote = [&](const char* from) {
    if (!loose) return std::find(from, end_, '"');
    const char* stop =
        std::find_if(from, end_, [](char letter) { return letter == '"' || isLineEnd(letter); });
    return stop != end_ && *stop == '"' ? stop : end_;
  };
  const char* first = at_ + 1;
  const char* close = nextQuote(first);
  bool doubled = false;
  for (; end_ - close >= 2 && close[1] == '"'; doubled = true) close = nextQuote(close + 2);
  if (close == end_ && loose) return false;
  if (close == end_) throw openQuote();
  const char* after = close + 1;
  while (!endsCell(after) && isPadding(*after)) ++after;
  if (!endsCell(after)) {
    for (const char* at = first; at != close && !loose; ++at) {
      if (endsCell(at)) throw openQuote();
    }
    return false;
  }
  requireCellSize(first, close);
  at_ = after;
  text = {first, static_cast<std::size_t>(close - first)};
  if (doubled) {
    unescaped_.clear();
    for (const char* at = first; at != close; at += *at == '"' ? 2 : 1) unescaped_ += *at;
    text = unescaped_;
  }
  return true;
}

void CsvCursor::requireCellSize(const char* start, const char* stop) const {
  if (static_cast<std::size_t>(stop - start) <= kLongestCell) return;
  throw CsvFault{static_cast<std::size_t>(start - begin_),
                 fmt::format("has a cell past the limit of {} bytes. Is the separator right, and "
                             "is every quote closed?",
                             withCommas(kLongestCell))};
}

}  // namespace kinscope
