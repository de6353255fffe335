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

// Returns false for a cell that merely starts with a quoted word, such as "Big" Joe.
bool CsvCursor::readQuoted(std::string_view& text) {
  const auto openQuote = [&] {
    return CsvFault{offset(),
                    "opens a quote that is not closed where its cell ends. Close it, or write a "
                    "quote inside a cell as two."};
  };
  const char* first = at_ + 1;
  const char* close = std::find(first, end_, '"');
  bool doubled = false;
  for (; end_ - close >= 2 && close[1] == '"'; doubled = true)
    close = std::find(close + 2, end_, '"');
  if (close == end_) throw openQuote();
  const char* after = close + 1;
  while (!endsCell(after) && isPadding(*after)) ++after;
  if (!endsCell(after)) {
    for (const char* at = first; at != close; ++at) {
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
