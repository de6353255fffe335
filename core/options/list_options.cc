#include "core/options/list_options.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {

NumbersOption::NumbersOption(OptionSet& owner, About about, std::vector<double> fallback)
    : Option(owner, std::move(about)), fallback_(std::move(fallback)) {}

std::vector<double> NumbersOption::read(const Inputs& inputs) const {
  if (!inputs.has(*this)) return fallback_;
  std::vector<double> numbers;
  for (const TreeValue& item : inputs.given(*this).items()) {
    if (item.number() == nullptr) reject(item);
    numbers.push_back(*item.number());
  }
  return numbers;
}

TreeValue NumbersOption::fallback() const {
  return fallback_.empty() ? TreeValue() : TreeValue::listOf(fallback_);
}

TextsOption::TextsOption(OptionSet& owner, About about, std::vector<std::string> fallback,
                         Suggestions suggest)
    : Option(owner, std::move(about)),
      fallback_(std::move(fallback)),
      suggest_(std::move(suggest)) {}

std::vector<std::string> TextsOption::read(const Inputs& inputs) const {
  if (!inputs.has(*this)) return fallback_;
  std::vector<std::string> texts;
  for (const TreeValue& item : inputs.given(*this).items()) {
    if (item.text() == nullptr) reject(item);
    texts.push_back(*item.text());
  }
  return texts;
}

TreeValue TextsOption::fallback() const {
  return fallback_.empty() ? TreeValue() : TreeValue::listOf(fallback_);
}

NamedNumbersOption::NamedNumbersOption(OptionSet& owner, About about, Suggestions names)
    : Option(owner, std::move(about)), names_(std::move(names)) {}

std::map<std::string, double> NamedNumbersOption::read(const Inputs& inputs) const {
  if (!inputs.has(*this)) return {};
  const TreeValue& value = inputs.given(*this);
  if (value.fields() == nullptr) reject(value);
  const std::vector<std::string> known = keywordNames(names(inputs));
  std::map<std::string, double> numbers;
  for (const auto& entry : value.fields()->entries()) {
    if (std::find(known.begin(), known.end(), entry.name) == known.end()) {
      throw Error("{} (option {}): there is no {} here.{}", about().label, inQuotes(name()),
                  inQuotes(entry.name), didYouMean(entry.name, known));
    }
    if (entry.value.number() == nullptr) reject(value);
    numbers[entry.name] = *entry.value.number();
  }
  return numbers;
}

RecordsOptionBase::RecordsOptionBase(OptionSet& owner, About about, RecordsSpec spec)
    : Option(owner, std::move(about)), spec_(std::move(spec)) {}

std::vector<Inputs> RecordsOptionBase::read(const Inputs& inputs) const {
  std::vector<Inputs> records;
  for (const TreeValue& item : inputs.given(*this).items()) {
    if (item.fields() == nullptr) reject(item);
    records.emplace_back(fields_, *item.fields(), inputs);
  }
  return records;
}

std::string RecordsOptionBase::expects() const {
  return fmt::format("a list with one record per {}", spec_.noun);
}

bool RecordsOptionBase::isLacking(const Inputs& inputs) const {
  return inputs.given(*this).items().size() < spec_.fewest;
}

void RecordsOptionBase::check(const Inputs& inputs) const {
  const std::vector<Inputs> records = read(inputs);
  for (std::size_t i = 0; i < records.size(); ++i) {
    try {
      records[i].validate();
    } catch (const Incomplete& lack) {
      throw Incomplete("In {} {}: {}", spec_.noun, i + 1, lack.what());
    } catch (const Error& error) {
      throw Error("In {} {}: {}", spec_.noun, i + 1, error.what());
    }
  }
}

}  // namespace kinscope
