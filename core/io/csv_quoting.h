#pragma once

#include <optional>
#include <string_view>

// Signs that delimited text does not use quotes in the usual way.
namespace kinscope {

// Whether a backslash stands before a quote that neither ends its cell nor is doubled.
bool escapesQuotes(std::string_view text);

// Whether a backslash stands before a separator, a line end or any quote.
bool escapesSeparators(std::string_view text);

// The offset of the first quote with a separator or a line end on both sides.
std::optional<std::size_t> firstLoneQuote(std::string_view text);

}  // namespace kinscope
