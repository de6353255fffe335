#pragma once

#include <string>
#include <string_view>
#include <vector>

// Text in Latin letters does not say which code page it is in, but most wrong ones make nonsense
// of it: Mu¤oz, Dvoøák.
namespace kinscope {

struct CodePageGuess {
  std::string encoding = "Windows-1252";
  bool doubtful = false;
  std::vector<std::string> rivals;  // the likeliest of those that give other text
};

// `words` are those of a file that are not ASCII, with spaces between them. Windows-1252 is beyond
// doubt if they all read well in it, and no better in another.
CodePageGuess guessLatinCodePage(std::string_view words);

// The first few of the words as an encoding reads them: "Muñoz, Peña". Empty if it cannot.
std::string wordsAs(std::string_view words, const std::string& encoding);

}  // namespace kinscope
