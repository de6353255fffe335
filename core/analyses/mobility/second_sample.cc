#include "core/analyses/mobility/second_sample.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/survey.h"
#include "core/formula/terms.h"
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
    if (second[j].factors.empty()) second[j].categorical = first[j].categorical;
    if (second[j].factors.size() != first[j].factors.size() ||
        categoricalParts(second[j]).size() != categoricalParts(first[j]).size()) {
      throw Error(
          "{} in {} does not have the same categorical variables as {} in the first sample. "
          "Write “i.” before each of those, in both.",
          inQuotes(second[j].column.name()), inQuotes(name_), inQuotes(first[j].column.name()));
    }
  }
  return second;
}

std::optional<Column> NamedTable::secondIfPresent(const SecondNamesOption& option,
                                                  std::vector<std::string>& warnings) const {
  const std::string name = option.original().names(*inputs_).front();
  if (!inputs_->has(option) && !namesColumnsOf(*table_, name)) {
    warnings.push_back(fmt::format(
        "{} has no column {}, so it is used without {}. If it has them under another name, give "
        "that under {}.",
        inQuotes(name_), inQuotes(name), asciiLower(option.original().about().label),
        inQuotes(kSecondNamesSection)));
    return std::nullopt;
  }
  return firstColumnOf(secondTerms(option));
}

Needs NamedTable::secondNeeds(const Needs& first, const SecondNamesOption& weights,
                              const SecondNamesOption& clusters,
                              std::vector<std::string>& warnings) const {
  Needs needs{.classical = first.classical};
  std::vector<std::string> ofWeights, ofClusters;
  if (first.weights) needs.weights = secondIfPresent(weights, ofWeights);
  if (first.clusters) needs.clusters = secondIfPresent(clusters, ofClusters);
  if (const Survey* survey = table_->survey.get();
      survey != nullptr && !needs.weights && !needs.clusters) {
    if (survey->weights && !survey->frequency) ofWeights.clear();
    if (survey->clusters || !survey->replicates.empty()) ofClusters.clear();
  }
  warnings.insert(warnings.end(), ofWeights.begin(), ofWeights.end());
  warnings.insert(warnings.end(), ofClusters.begin(), ofClusters.end());
  return needs;
}

Sample NamedTable::sample(const Needs& needs) const {
  try {
    return {*table_, needs};
  } catch (const Error& error) {
    throw Error("In the data set {}: {}", inQuotes(name_), error.what());
  }
}

std::string errorWordsOf(std::span<const Sample> samples, std::span<const std::string> dataNames) {
  std::string first = samples.front().errorWords();
  const std::string second = samples.back().errorWords();
  if (first == second) return first;
  return fmt::format("{} in {} and {} in {}", first, inQuotes(dataNames.front()), second,
                     inQuotes(dataNames.back()));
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
