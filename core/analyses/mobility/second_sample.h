#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/data/sample.h"
#include "core/mobility/shared_levels.h"
#include "core/options/data_options.h"

// What the analyses of two samples share.
namespace kinscope {

inline constexpr const char* kSecondNamesSection = "Other names in the second sample";

// "regressor_NAME": the names that the columns of `original` have in the second sample.
class SecondNamesOption : public VariablesOption {
 public:
  SecondNamesOption(OptionSet& owner, const VariablesOption& original, const DataOption& second);

  const VariablesOption& original() const { return *original_; }

 private:
  const VariablesOption* original_;
};

// A data set, in which the columns that the options name are looked up. Its errors name it.
class NamedTable {
 public:
  NamedTable(const Inputs& inputs, const DataOption& data);

  const std::string& name() const { return name_; }
  const Table& table() const { return *table_; }

  std::vector<Term> terms(const VariablesOption& option) const;
  // Under their other names if there are any, and otherwise under their own.
  std::vector<Term> secondTerms(const SecondNamesOption& option) const;
  // The same, as the counterparts of `first`: as many, and with categories where those have.
  std::vector<Term> counterparts(const SecondNamesOption& option,
                                 const std::vector<Term>& first) const;
  // The second sample's weights and clusters, where the `first` has any. It may do without them,
  // with a warning unless its own design takes their place.
  Needs secondNeeds(const Needs& first, const SecondNamesOption& weights,
                    const SecondNamesOption& clusters, std::vector<std::string>& warnings) const;

  Sample sample(const Needs& needs) const;

 private:
  std::optional<Column> secondIfPresent(const SecondNamesOption& option,
                                        std::vector<std::string>& warnings) const;

  const Inputs* inputs_;
  std::string name_;
  const Table* table_;
};

std::optional<Column> firstColumnOf(const std::vector<Term>& terms);

// Completes "Standard errors are": "robust", or "robust in “sons” and clustered by “town” in
// “men”".
std::string errorWordsOf(std::span<const Sample> samples, std::span<const std::string> dataNames);

// "Only “sons” has “occupation = farm” (12 rows)."
std::string loneLevelsText(const std::vector<LoneLevel>& levels,
                           const std::array<std::string, 2>& dataNames);

}  // namespace kinscope
