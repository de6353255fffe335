#include "core/options/scalar_options.h"

#include <algorithm>
#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

std::size_t positionOf(const TreeValue& word, const std::vector<Keyword>& keywords) {
  if (word.isNull()) return 0;
  return std::find_if(keywords.begin(), keywords.end(),
                      [&](const Keyword& keyword) { return word == keyword.name; }) -
         keywords.begin();
}

NumberRange withinInt(NumberRange range) {
  range.min = std::max(range.min, -2147483647.0);
  range.max = std::min(range.max, 2147483647.0);
  return range;
}

}  // namespace

std::vector<std::string> keywordNames(const std::vector<Keyword>& keywords) {
  std::vector<std::string> names;
  names.reserve(keywords.size());
  for (const Keyword& keyword : keywords) names.push_back(keyword.name);
  return names;
}

FlagOption::FlagOption(OptionSet& owner, About about, bool fallback)
    : Option(owner, std::move(about)), fallback_(fallback) {}

bool FlagOption::read(const Inputs& inputs) const {
  const TreeValue& value = inputs.given(*this);
  if (value.isNull()) return fallback_;
  if (value.flag() == nullptr) reject(value);
  return *value.flag();
}

std::size_t ChoiceOptionBase::index(const Inputs& inputs) const {
  const TreeValue& value = inputs.given(*this);
  const std::size_t position = positionOf(value, keywords_);
  if (position == keywords_.size()) {
    reject(value, didYouMean(value.display(), keywordNames(keywords_)));
  }
  return position;
}

std::string ChoiceOptionBase::expects() const { return listed(keywordNames(keywords_), "or"); }

NumberOptionBase::NumberOptionBase(OptionSet& owner, About about, NumberRange range, bool whole)
    : Option(owner, std::move(about)), range_(range), whole_(whole) {}

std::string NumberOptionBase::expects() const {
  std::string phrase =
      fmt::format("a {}{}number", range_.positive ? "positive " : "", whole_ ? "whole " : "");
  const bool hasMin = std::isfinite(range_.min) && !(range_.positive && range_.min <= 0);
  if (hasMin && std::isfinite(range_.max)) {
    phrase += fmt::format(" from {} to {}", range_.min, range_.max);
  } else if (hasMin) {
    phrase += fmt::format(" of at least {}", range_.min);
  } else if (std::isfinite(range_.max)) {
    phrase += fmt::format(" of at most {}", range_.max);
  }
  std::vector<std::string> forms = keywordNames(keywords_);
  forms.push_back(phrase);
  return listed(forms, "or");
}

TreeValue NumberOptionBase::fallback() const {
  if (range_.fallback) return *range_.fallback;
  return keywords_.empty() ? TreeValue() : keywords_.front().name;
}

std::optional<double> NumberOptionBase::number(const Inputs& inputs) const {
  const TreeValue& value = inputs.given(*this);
  if (value.isNull()) return range_.fallback;
  if (positionOf(value, keywords_) < keywords_.size()) return std::nullopt;
  const double* number = value.number();
  if (number == nullptr || !(*number >= range_.min && *number <= range_.max) ||
      (range_.positive && *number <= 0) || (whole_ && *number != std::floor(*number))) {
    reject(value);
  }
  return *number;
}

std::size_t NumberOptionBase::keywordIndex(const Inputs& inputs) const {
  return positionOf(inputs.given(*this), keywords_);
}

double NumberOption::read(const Inputs& inputs) const {
  if (const std::optional<double> value = number(inputs)) return *value;
  throw Incomplete("Still needed: {}.", about().label);
}

IntegerOption::IntegerOption(OptionSet& owner, About about, NumberRange range)
    : NumberOption(owner, std::move(about), withinInt(range), true) {}

SeedOption::SeedOption(OptionSet& owner, std::string section, Condition when)
    : IntegerOption(owner,
                    {"seed", "Seed", "The same seed gives the same random numbers.",
                     std::move(section), std::move(when)},
                    {.fallback = 1, .min = 0}) {}

TextOption::TextOption(OptionSet& owner, About about, std::string fallback, Suggestions suggest)
    : Option(owner, std::move(about)),
      fallback_(std::move(fallback)),
      suggest_(std::move(suggest)) {}

std::string TextOption::read(const Inputs& inputs) const {
  const TreeValue& value = inputs.given(*this);
  if (value.isNull()) return fallback_;
  if (value.text() == nullptr && value.number() == nullptr) reject(value);
  return value.display();
}

}  // namespace kinscope
