#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kinscope::stata {

struct Word {
  std::string text;
  bool quoted = false;
  std::size_t line = 0;

  bool is(std::string_view plain) const { return !quoted && text == plain; }
  // Whether it is `full`, or its first `least` letters or more.
  bool abbreviates(std::string_view full, std::size_t least) const {
    return !quoted && text.size() >= least && full.starts_with(text);
  }
};

using Command = std::vector<Word>;

// The commands of a do-file or the lines of a dictionary, without comments and without prefixes
// such as quietly. It follows /// and #delimit. Each of ( ) { } , : = / - is a word of its own.
std::vector<Command> commandsIn(std::string_view text);

}  // namespace kinscope::stata
