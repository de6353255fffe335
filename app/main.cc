#include <algorithm>
#include <string>
#include <vector>

#include "app/commands.h"
#include "core/base/atomic_file.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/version.h"

namespace kinscope::app {
namespace {

struct Call {
  std::vector<std::string> words;
  Output output;
  bool help = false;
  bool version = false;
};

Call parseCall(const std::vector<std::string>& arguments) {
  Call call;
  for (auto word = arguments.begin(); word != arguments.end(); ++word) {
    if (*word == "--json") {
      call.output.json = true;
    } else if (*word == "--out") {
      if (++word == arguments.end()) throw Error("--out needs a folder.");
      call.output.folder = pathFromText(*word);
    } else if (word->starts_with("--out=")) {
      call.output.folder = pathFromText(word->substr(word->find('=') + 1));
    } else if (*word == "--help" || *word == "-h") {
      call.help = true;
    } else if (*word == "--version") {
      call.version = true;
    } else if (word->starts_with("-")) {
      throw Error("There is no flag {}.\n{}", *word, usageText());
    } else {
      call.words.push_back(*word);
    }
  }
  return call;
}

int dispatch(const Call& call) {
  const std::vector<std::string>& words = call.words;
  if (call.version) {
    fmt::print("kinscope {}\n", version());
    return kSuccess;
  }
  const std::string command = words.empty() ? "" : words.front();
  if (call.help) return helpCommand("");
  if (command == "help" && words.size() <= 2) return helpCommand(words.size() == 2 ? words[1] : "");
  if (command == "run" && words.size() == 2) return runCommand(pathFromText(words[1]), call.output);
  if (command == "describe" && words.size() == 2) {
    return describeCommand(pathFromText(words[1]), call.output);
  }
  throw Error("That is not a call that Kinscope knows.\n{}", usageText());
}

}  // namespace
}  // namespace kinscope::app

int main(int argc, char** argv) {
  using namespace kinscope::app;
  try {
    return dispatch(parseCall({argv + 1, argv + argc}));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "kinscope: %s\n", error.what());
    return kWrongCall;
  }
}
