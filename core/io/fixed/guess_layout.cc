#include "core/io/fixed/guess_layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/csv_reader.h"
#include "core/io/lines.h"
#include "core/io/number_text.h"
#include "core/io/remarks.h"

namespace kinscope {
namespace {

// Decimals do not count.
bool hasManyDigitsInRow(std::string_view line) {
  constexpr std::size_t kMany = 10;
  for (std::size_t at = 0, run = 0; at < line.size(); ++at) {
    run = isDigit(line[at]) ? run + 1 : 0;
    if (run == kMany && (at < run || (line[at - run] != '.' && line[at - run] != ','))) return true;
  }
  return false;
}

// The first lines, if many digits run together in most and they have one or two lengths.
std::vector<std::string> fixedLookingLines(std::string_view text) {
  constexpr std::size_t kFewestLines = 5, kMostLines = 200;
  std::vector<std::string> lines;
  std::set<std::size_t> widths;
  std::string separators = ",;\t|";  // those that every line has
  while (!text.empty() && lines.size() < kMostLines) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(nextLineStart(text, line.size()));
    widths.insert(characterCount(line));
    if (widths.size() > 2 || (lines.empty() && !hasManyDigitsInRow(line))) return {};
    std::erase_if(separators, [&](char each) { return line.find(each) == std::string_view::npos; });
    lines.emplace_back(line);
  }
  const bool runTogether =
      2 * std::count_if(lines.begin(), lines.end(), hasManyDigitsInRow) > std::ssize(lines);
  if (lines.size() < kFewestLines || !runTogether || !separators.empty()) lines.clear();
  return lines;
}

}  // namespace

std::vector<FixedField> guessFields(const std::vector<std::string>& lines) {
  std::vector<bool> used;
  for (const std::string& line : lines) {
    std::size_t position = 0;
    for (const char letter : line) {
      if ((letter & 0xC0) == 0x80) continue;
      if (++position > used.size()) used.push_back(false);
      if (letter != ' ') used[position - 1] = true;
    }
  }
  std::vector<FixedField> fields;
  for (std::size_t end = 1; end <= used.size(); ++end) {
    if (!used[end - 1] || (end < used.size() && used[end])) continue;
    fields.push_back(
        {fmt::format("v{}", fields.size() + 1), fields.empty() ? 1 : fields.back().end + 1, end});
  }
  return fields;
}

Reading readDelimitedOrAdvise(std::string_view text, const ReadOptions& options, Progress& progress,
                              std::size_t enoughRows) {
  const std::vector<std::string> lines =
      options.separator ? std::vector<std::string>() : fixedLookingLines(text);
  if (lines.empty()) return readDelimited(text, options, progress, enoughRows);
  const std::string advice =
      "It looks like a fixed-width file, in which several variables run together. Put its codebook "
      "(.xml, .dct or .do) beside it, or choose the layout in the import options.";
  try {
    Reading reading = readDelimited(text, options, progress, enoughRows);
    Remarks remarks;
    remarks.doubt(advice, OtherReading::setting("Rule the columns", &ReadOptions::layout,
                                                guessFields(lines)));
    remarks.others.push_back(OtherReading::setting("Keep these columns", &ReadOptions::separator,
                                                   reading.detected.separator));
    remarks.prependTo(reading.table);
    return reading;
  } catch (const Error& error) {
    throw Error("{} As delimited text: {}", advice, error.what());
  }
}

}  // namespace kinscope
