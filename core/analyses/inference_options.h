#pragma once

#include <optional>

#include "core/data/sample.h"
#include "core/options/data_options.h"
#include "core/options/scalar_options.h"

// Options that many analyses share, so that they have one name and one wording everywhere.
namespace kinscope {

inline constexpr const char* kInferenceSection = "Weights and standard errors";

// "level"
class LevelOption : public NumberOption {
 public:
  explicit LevelOption(OptionSet& owner, std::string section = kInferenceSection);
};

// "weights"
class WeightsOption : public OptionalColumnOption {
 public:
  WeightsOption(OptionSet& owner, const DataOption& data, Condition when = {});
};

struct ErrorChoice {
  StandardErrors kind = StandardErrors::Robust;
  std::optional<Column> cluster;  // set if, and only if, the errors are clustered

  // What a Sample needs to have these errors.
  Needs needs(std::optional<Column> weights) const {
    return {.weights = std::move(weights),
            .clusters = cluster,
            .classical = kind == StandardErrors::Classical};
  }
};

// "se" and "cluster". Naming a cluster variable and no "se" gives clustered errors.
class ErrorOptions {
 public:
  ErrorOptions(OptionSet& owner, const DataOption& data);
  ErrorChoice read(const Inputs& inputs) const;

  ChoiceOption<std::optional<StandardErrors>> se;
  OptionalColumnOption cluster;

 private:
  const DataOption* data_;
};

}  // namespace kinscope
