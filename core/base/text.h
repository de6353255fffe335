#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// All strings in the core are UTF-8, and nothing here depends on the system's locale.
namespace kinscope {

constexpr bool isDigit(char letter) { return letter >= '0' && letter <= '9'; }
bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words);

std::string_view trimmed(std::string_view text);
std::string asciiLower(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
// What stands between spaces. No word is empty.
std::vector<std::string> splitAtSpaces(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

// The number of characters, as opposed to bytes.
std::size_t characterCount(std::string_view text);

// “text”, as messages cite the user's names and values. Long text is shortened.
std::string inQuotes(std::string_view text);

// "a, b and c". Past `most` items: "a, b and 7 more".
std::string listed(const std::vector<std::string>& items, std::string_view conjunction = "and",
                   std::size_t most = 12);

// “a”, “b” and 3 more.
std::string quotedList(std::vector<std::string> names, std::size_t most = 6);

// "1,369".
std::string withCommas(std::size_t count);

// "1 row", "1,369 rows". The plural is the singular with an s unless it is given.
std::string counted(std::size_t count, std::string_view singular, std::string_view plural = {});

// The shortest text that reads back as `value`: "12", "0.1", "2490000000".
std::string exactText(double value);

// The finite number that the whole of `text` spells with a decimal point.
std::optional<double> parseNumber(std::string_view text);

// " Did you mean “x”?" with the candidate nearest to `name`; empty if there are no candidates.
std::string didYouMean(std::string_view name, const std::vector<std::string>& candidates);

// `wanted`, or the first of wanted_2, wanted_3, ... that is not taken.
std::string unusedName(const std::string& wanted, const std::vector<std::string>& taken);

}  // namespace kinscope
