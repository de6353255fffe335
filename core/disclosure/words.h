#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kinscope {

// A piece of a sentence. Together, in order, the pieces are its whole text.
struct Word {
  enum class Kind {
    Between,  // spaces, signs and punctuation
    Letters,
    Number,  // "17", "1,369", "0.25", "1e-05"
    Code,    // anything else with a digit: "P0012", "1931-04-02"
    Quote    // with its marks
  };

  Kind kind = Kind::Between;
  std::string_view text;
  std::size_t start = 0;  // in the sentence
  double number = 0;
  std::optional<int> decimals;  // unless it is written as a whole number

  bool isWhole() const { return kind == Kind::Number && !decimals; }
};

std::vector<Word> wordsOf(std::string_view sentence);

}  // namespace kinscope
