#pragma once

#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/tree_value.h"
#include "core/disclosure/rare_labels.h"
#include "core/report/report.h"

namespace kinscope {

// What prose may cite, because it does not come from anybody's row or has been released already.
class Vocabulary {
 public:
  Vocabulary() = default;
  // Has all that `outer` has, which must outlive it.
  explicit Vocabulary(const Vocabulary* outer)
      : outer_(outer), phrases_(outer->phrases_), secrets_(outer->secrets_) {}

  // Something that the user or the program wrote: a name, a formula, a variable's label.
  void addName(const std::string& name);
  // The names in a value of the project file, and its numbers too if they are wanted.
  void addSettings(const TreeValue& settings, bool withNumbers = true);
  // What prose must not cite, even without quotes.
  void addSecrets(std::shared_ptr<const RareLabels> labels) {
    secrets_.push_back(std::move(labels));
  }
  // The labels and numbers of a report that has been censored, and its mentions.
  void addReleased(const Report& report);

  // With its marks.
  bool hasQuote(std::string_view quote) const;
  bool isSecret(std::string_view text) const;
  bool hasSetting(double number) const;
  // Whether a released number, without its sign, is so near.
  bool hasReleased(double magnitude, double tolerance) const;
  // Those that can stand outside quotes: the mentions, and the names that have digits or quotes.
  const std::vector<Mention>& phrases() const { return phrases_; }

 private:
  const Vocabulary* outer_ = nullptr;
  std::set<std::string, std::less<>> names_;  // in quotes
  std::set<double> settings_, released_;
  std::vector<Mention> phrases_;
  std::vector<std::shared_ptr<const RareLabels>> secrets_;
};

}  // namespace kinscope
