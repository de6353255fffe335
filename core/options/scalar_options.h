#pragma once

#include <cstdint>
#include <optional>
#include <variant>

#include "core/options/option.h"
#include "core/options/option_visitor.h"

// Options that hold one flag, number, choice or text.
namespace kinscope {

// A word of the project file and what the form shows for it.
struct Keyword {
  std::string name;
  std::string label;
};

class FlagOption : public Option {
 public:
  FlagOption(OptionSet& owner, About about, bool fallback);

  bool read(const Inputs& inputs) const;
  std::string expects() const override { return "true or false"; }
  TreeValue fallback() const override { return fallback_; }
  void check(const Inputs& inputs) const override { read(inputs); }
  KINSCOPE_VISITABLE

 private:
  bool fallback_;
};

class ChoiceOptionBase : public Option {
 public:
  const std::vector<Keyword>& keywords() const { return keywords_; }
  std::size_t index(const Inputs& inputs) const;
  const std::string& label(const Inputs& inputs) const { return keywords_[index(inputs)].label; }

  std::string expects() const override;
  TreeValue fallback() const override { return keywords_.front().name; }
  void check(const Inputs& inputs) const override { index(inputs); }
  KINSCOPE_VISITABLE

 protected:
  using Option::Option;
  std::vector<Keyword> keywords_;
};

template <typename Enum>
struct Choice {
  Enum value;
  std::string name;
  std::string label;
};

// One of several values of an enumeration. The first is the default.
template <typename Enum>
class ChoiceOption : public ChoiceOptionBase {
 public:
  ChoiceOption(OptionSet& owner, About about, const std::vector<Choice<Enum>>& choices)
      : ChoiceOptionBase(owner, std::move(about)) {
    for (const Choice<Enum>& choice : choices) {
      keywords_.push_back({choice.name, choice.label});
      values_.push_back(choice.value);
    }
  }

  Enum read(const Inputs& inputs) const { return values_[index(inputs)]; }

 private:
  std::vector<Enum> values_;
};

// The ends are allowed.
struct NumberRange {
  std::optional<double> fallback;
  double min = -kInfinity;
  double max = kInfinity;
  bool positive = false;  // above zero, with no particular minimum
};

class NumberOptionBase : public Option {
 public:
  const NumberRange& range() const { return range_; }
  bool isWhole() const { return whole_; }
  // Words that stand for a number that the analysis works out. The first is the default.
  const std::vector<Keyword>& keywords() const { return keywords_; }

  std::string expects() const override;
  TreeValue fallback() const override;
  void check(const Inputs& inputs) const override { number(inputs); }
  KINSCOPE_VISITABLE

 protected:
  NumberOptionBase(OptionSet& owner, About about, NumberRange range, bool whole = false);

  // Nothing if it is a keyword, or left out with no fallback.
  std::optional<double> number(const Inputs& inputs) const;
  std::size_t keywordIndex(const Inputs& inputs) const;

  std::vector<Keyword> keywords_;

 private:
  NumberRange range_;
  bool whole_;
};

// Required if it has no fallback.
class NumberOption : public NumberOptionBase {
 public:
  NumberOption(OptionSet& owner, About about, NumberRange range, bool whole = false)
      : NumberOptionBase(owner, std::move(about), range, whole) {}

  double read(const Inputs& inputs) const;
  bool isLacking(const Inputs& inputs) const override { return !number(inputs); }
};

class IntegerOption : public NumberOption {
 public:
  IntegerOption(OptionSet& owner, About about, NumberRange range);

  int read(const Inputs& inputs) const { return static_cast<int>(NumberOption::read(inputs)); }
};

// The option "seed". A lesson's "New sample" button advances it.
class SeedOption : public IntegerOption {
 public:
  explicit SeedOption(OptionSet& owner, std::string section = {}, Condition when = {});

  std::uint64_t read(const Inputs& inputs) const { return IntegerOption::read(inputs); }
};

class OptionalNumberOption : public NumberOptionBase {
 public:
  OptionalNumberOption(OptionSet& owner, About about, NumberRange range = {}, bool whole = false)
      : NumberOptionBase(owner, std::move(about), range, whole) {}

  std::optional<double> read(const Inputs& inputs) const { return number(inputs); }
};

// A number, or a rule that finds one, as for a bandwidth. The first rule is the default.
template <typename Rule>
class NumberOrRuleOption : public NumberOptionBase {
 public:
  NumberOrRuleOption(OptionSet& owner, About about, NumberRange range,
                     const std::vector<Choice<Rule>>& rules)
      : NumberOptionBase(owner, std::move(about), range) {
    for (const Choice<Rule>& rule : rules) {
      keywords_.push_back({rule.name, rule.label});
      rules_.push_back(rule.value);
    }
  }

  std::variant<double, Rule> read(const Inputs& inputs) const {
    if (const std::optional<double> typed = number(inputs)) return *typed;
    return rules_[keywordIndex(inputs)];
  }

 private:
  std::vector<Rule> rules_;
};

// What the form offers while the user types. Other text is allowed; the analysis judges it.
using Suggestions = std::function<std::vector<Keyword>(const Inputs&)>;

class TextOption : public Option {
 public:
  TextOption(OptionSet& owner, About about, std::string fallback = {}, Suggestions suggest = {});

  std::string read(const Inputs& inputs) const;
  const Suggestions& suggestions() const { return suggest_; }
  std::string expects() const override { return "text"; }
  TreeValue fallback() const override { return fallback_.empty() ? TreeValue() : fallback_; }
  void check(const Inputs& inputs) const override { read(inputs); }
  KINSCOPE_VISITABLE

 private:
  std::string fallback_;
  Suggestions suggest_;
};

std::vector<std::string> keywordNames(const std::vector<Keyword>& keywords);

}  // namespace kinscope
