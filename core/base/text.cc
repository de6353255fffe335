#include "core/base/text.h"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace kinscope {
namespace {

bool startsCharacter(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) != 0x80; }

std::size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n";
  const std::size_t first = text.find_first_not_of(kSpace);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kSpace) - first + 1);
}

std::string asciiLower(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::vector<std::string> splitAtSpaces(std::string_view text) {
  std::vector<std::string> words = split(text, ' ');
  std::erase(words, "");
  return words;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (i > 0) text += separator;
    text += parts[i];
  }
  return text;
}

std::size_t characterCount(std::string_view text) {
  return std::count_if(text.begin(), text.end(), startsCharacter);
}

std::string inQuotes(std::string_view text) {
  std::size_t end = 120;
  if (text.size() <= end) return fmt::format("“{}”", text);
  while (end > 0 && !startsCharacter(text[end])) --end;
  return fmt::format("“{}…”", text.substr(0, end));
}

std::string listed(const std::vector<std::string>& items, std::string_view conjunction,
                   std::size_t most) {
  if (items.size() < 2) return join(items, "");
  const std::size_t leading = items.size() > most ? most : items.size() - 1;
  const std::string last =
      items.size() > most ? withCommas(items.size() - most) + " more" : items.back();
  return fmt::format("{} {} {}", join({items.begin(), items.begin() + leading}, ", "), conjunction,
                     last);
}

std::string quotedList(std::vector<std::string> names, std::size_t most) {
  for (std::string& name : names) name = inQuotes(name);
  return listed(names, "and", most);
}

std::string withCommas(std::size_t count) {
  std::string text = std::to_string(count);
  for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, ",");
  return text;
}

std::string counted(std::size_t count, std::string_view singular, std::string_view plural) {
  if (count == 1) return fmt::format("1 {}", singular);
  if (plural.empty()) return fmt::format("{} {}s", withCommas(count), singular);
  return fmt::format("{} {}", withCommas(count), plural);
}

std::string exactText(double value) { return fmt::format("{}", value == 0 ? 0.0 : value); }

std::optional<double> parseNumber(std::string_view text) {
  text = trimmed(text);
  double value = 0;
  const char* last = text.data() + text.size();
  const auto [end, error] = fast_float::from_chars(text.data(), last, value);
  if (error != std::errc() || end != last || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string didYouMean(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr std::size_t kCompared = 64;
  const std::string wanted = asciiLower(name.substr(0, kCompared));
  const std::string* best = nullptr;
  std::size_t bestDistance = 0;
  for (const std::string& candidate : candidates) {
    const std::size_t distance = editDistance(wanted, asciiLower(candidate.substr(0, kCompared)));
    if (best == nullptr || distance < bestDistance) {
      best = &candidate;
      bestDistance = distance;
    }
  }
  return best == nullptr ? "" : fmt::format(" Did you mean {}?", inQuotes(*best));
}

std::string unusedName(const std::string& wanted, const std::vector<std::string>& taken) {
  std::string name = wanted;
  for (int suffix = 2; std::find(taken.begin(), taken.end(), name) != taken.end(); ++suffix) {
    name = fmt::format("{}_{}", wanted, suffix);
  }
  return name;
}

}  // namespace kinscope
