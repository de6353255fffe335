#include "core/io/csv_quoting.h"

namespace kinscope {
namespace {

bool partsCells(std::string_view text, std::size_t at) {
  return at >= text.size() ||
         std::string_view(",;\t|\r\n").find(text[at]) != std::string_view::npos;
}

}  // namespace

bool escapesQuotes(std::string_view text) {
  constexpr std::size_t kMostInspected = 1000;
  std::size_t at = 0;
  for (std::size_t seen = 0; seen < kMostInspected; ++seen, at += 2) {
    at = text.find("\\\"", at);
    if (at == std::string_view::npos) return false;
    const std::size_t before = text.find_last_of("\"\r\n", at);
    if (before == std::string_view::npos || text[before] != '"') continue;  // as in TeX's M\"uller
    const bool second = at + 2 < text.size() && text[at + 2] == '"';
    if (second ? partsCells(text, at + 3) : !partsCells(text, at + 2)) return true;
  }
  return false;
}

bool escapesSeparators(std::string_view text) {
  for (std::size_t at = 0; (at = text.find('\\', at)) != std::string_view::npos;) {
    if (partsCells(text, ++at) || text[at] == '"') return true;
  }
  return false;
}

std::optional<std::size_t> firstLoneQuote(std::string_view text) {
  for (std::size_t at = 0; (at = text.find('"', at)) != std::string_view::npos; ++at) {
    const std::size_t before = at == 0 ? text.size() : text.find_last_not_of(' ', at - 1);
    if (partsCells(text, before) && partsCells(text, text.find_first_not_of(' ', at + 1)))
      return at;
  }
  return std::nullopt;
}

}  // namespace kinscope
