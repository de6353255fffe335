#include "core/analyses/mobility/second_sample.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/stats/summary.h"

namespace kinscope {
namespace {

About aboutSecondNames(const VariablesOption& original, const DataOption& second) {
  return {"regressor_" + original.name(), original.about().label + ", second sample",
          original.isList() ? "In the same order. Empty: the same names." : "Empty: the same name.",
          kSecondNamesSection, [&original, &second](const Inputs& inputs) {
            return inputs.has(original) &&
                   second.dataName(inputs) != original.data().dataName(inputs);
          }};
}

}  // namespace

SecondNamesOption::SecondNamesOption(OptionSet& owner, const VariablesOption& original,
                                     const DataOption& second)
    : VariablesOption(owner, aboutSecondNames(original, second), second,
                      {.accepts = original.role().accepts, .most = original.role().most}),
      original_(&original) {}

NamedTable::NamedTable(const Inputs& inputs, const DataOption& data)
    : inputs_(&inputs), name_(data.dataName(inputs)), table_(&inputs[data]) {}

std::vector<Term> NamedTable::terms(const VariablesOption& option) const {
  return option.termsIn(*table_, name_, *inputs_);
}

std::vector<Term> NamedTable::secondTerms(const SecondNamesOption& option) const {
  if (option.applies(*inputs_) && inputs_->has(option)) return terms(option);
  try {
    return terms(option.original());
  } catch (const Error& error) {
    throw Error("{} If it has another name there, give that under {} (option {}).", error.what(),
                inQuotes(kSecondNamesSection), inQuotes(option.name()));
  }
}

std::vector<Term> NamedTable::counterparts(const SecondNamesOption& option,
                                           const std::vector<Term>& first) const {
  std::vector<Term> second = secondTerms(option);
  if (second.size() != first.size()) {
    throw Error("{} lists {}, but the first sample has {}. List them all, in the same order.",
                option.about().label, counted(second.size(), "column"), first.size());
  }
  for (std::size_t j = 0; j < first.size(); ++j) {
    // An empty column is read as numbers. The sample reports it.
    if (second[j].categorical && !first[j].categorical &&
        summarize(first[j].column.numbers()).count > 0) {
      throw Error(
          "{0} holds categories in {1}, but “{2}” is a number in the first sample. Write “i.{2}” "
          "if both are categories, or else make it a number in {1}.",
          inQuotes(second[j].column.name()), inQuotes(name_), first[j].column.name());
    }
    second[j].categorical = first[j].categorical;
  }
  return second;
}

std::optional<Column> NamedTable::secondIfPresent(const SecondNamesOption& option,
                                                  std::vector<std::string>& warnings) const {
  if (!inputs_->has(option.original())) return std::nullopt;
  const std::string name = option.original().names(*inputs_).front();
  if (!inputs_->has(option) && table_->find(name) == nullptr) {
    warnings.push_back(fmt::format(
        "{} has no column {}, so it is used without {}. If it has them under another name, give "
        "that under {}.",
        inQuotes(name_), inQuotes(name), asciiLower(option.original().about().label),
        inQuotes(kSecondNamesSection)));
    return std::nullopt;
  }
  return firstColumnOf(secondTerms(option));
}

Sample NamedTable::sample(const Needs& needs) const {
  try {
    return {*table_, needs};
  } catch (const Error& error) {
    throw Error("In the data set {}: {}", inQuotes(name_), error.what());
  }
}

std::string NamedTable::sampleNote(const Sample& sample, const std::optional<Column>& weights,
                                   const std::optional<Column>& clusters) const {
  std::string note = inQuotes(name_) + ": " + sample.summary();
  if (weights) note += " Weighted by " + inQuotes(weights->name()) + ".";
  if (clusters) note += " Clustered by " + inQuotes(clusters->name()) + ".";
  return note;
}

std::optional<Column> firstColumnOf(const std::vector<Term>& terms) {
  return terms.empty() ? std::nullopt : std::optional(terms.front().column);
}

std::string loneLevelsText(const std::vector<LoneLevel>& levels,
                           const std::array<std::string, 2>& dataNames) {
  std::vector<std::string> sentences;
  for (std::size_t sample = 0; sample < 2; ++sample) {
    std::vector<std::string> items;
    for (const LoneLevel& level : levels) {
      if (level.sample != sample) continue;
      items.push_back(fmt::format("{} ({})", inQuotes(level.variable + " = " + level.label),
                                  counted(level.rows, "row")));
    }
    if (items.empty()) continue;
    sentences.push_back(
        fmt::format("Only {} has {}.", inQuotes(dataNames[sample]), listed(items, "and", 5)));
  }
  return join(sentences, " ");
}

}  // namespace kinscope
