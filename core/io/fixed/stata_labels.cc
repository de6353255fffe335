#include <algorithm>
#include <map>

#include "core/base/text.h"
#include "core/io/encoding.h"
#include "core/io/fixed/codebook.h"
#include "core/io/fixed/stata_words.h"

namespace kinscope {
namespace stata {
namespace {

class DoFile {
 public:
  explicit DoFile(Codebook& book) : book_(book) {}

  void run(const Command& command) {
    const Word& verb = command[0];
    if (verb.abbreviates("label", 2) && command.size() >= 4) return label(command);
    if (verb.is("replace") && rescales(command)) return;
    const bool changes = verb.abbreviates("generate", 1) || verb.abbreviates("rename", 3) ||
                         verb.is("replace") || verb.is("recode") || verb.is("mvdecode") ||
                         verb.is("drop") || verb.is("keep") || verb.is("egen");
    if (changes && unrun_++ == 0) firstUnrun_ = verb;
  }

  void finish() {
    for (const auto& [variable, set] : uses_) variable->labels.values = sets_[set];
    if (unrun_ == 0) return;
    book_.remarks.warnings.push_back(fmt::format(
        "The do-file has {} the data, from {} in line {}. Only its layout and labels were used.",
        counted(unrun_, "command that changes", "commands that change"), inQuotes(firstUnrun_.text),
        withCommas(firstUnrun_.line)));
  }

 private:
  void label(const Command& command) {
    if (command[1].abbreviates("variable", 3)) {
      Codebook::Variable* variable = book_.find(command[2].text);
      if (variable != nullptr) variable->labels.variable = normalizedText(command[3].text);
    } else if (command[1].abbreviates("define", 2)) {
      define(command, sets_[command[2].text]);
    } else if (command[1].abbreviates("values", 3)) {
      const auto end = std::find_if(command.begin() + 3, command.end(),
                                    [](const Word& word) { return word.is(","); });
      for (auto name = command.begin() + 2; name + 1 < end; ++name) {
        if (Codebook::Variable* variable = book_.find(name->text)) uses_[variable] = end[-1].text;
      }
    }
  }

  static void define(const Command& command, std::map<double, std::string>& labels) {
    for (std::size_t i = 3; i + 1 < command.size() && !command[i].is(","); i += 2) {
      const bool negative = command[i].is("-") && i + 2 < command.size();
      i += negative;
      const std::optional<double> value = parseNumber(command[i].text);
      const std::string text = normalizedText(command[i + 1].text);
      if (value && !text.empty()) labels[negative ? -*value : *value] = text;
    }
  }

  // IPUMS states implied decimals as: replace weight = weight / 10000
  bool rescales(const Command& command) {
    if (command.size() != 6 || !command[2].is("=") || !command[3].is(command[1].text) ||
        !command[4].is("/")) {
      return false;
    }
    const std::string& divisor = command[5].text;
    Codebook::Variable* variable = book_.find(command[1].text);
    if (variable == nullptr || !divisor.starts_with('1') ||
        divisor.find_first_not_of('0', 1) != std::string::npos) {
      return false;
    }
    variable->field.decimals += divisor.size() - 1;
    return true;
  }

  Codebook& book_;
  std::map<std::string, std::map<double, std::string>> sets_;
  std::map<Codebook::Variable*, std::string> uses_;
  std::size_t unrun_ = 0;
  Word firstUnrun_;
};

}  // namespace
}  // namespace stata

void applyDoFile(std::string_view text, Codebook& codebook) {
  stata::DoFile file(codebook);
  for (const stata::Command& command : stata::commandsIn(text)) file.run(command);
  file.finish();
}

}  // namespace kinscope
