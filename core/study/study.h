#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/tree_value.h"
#include "core/data/bootstrap.h"

namespace kinscope {

// One run for each value of an option, or of a parameter of the data sets.
struct Variation {
  enum class Of { Option, Parameter };

  Of of = Of::Option;
  std::string name;
  TreeValue::List values;

  bool operator==(const Variation&) const = default;
};

// As the column "variant" has it.
inline std::string variantLabel(const TreeValue& value) {
  return value.items().empty() ? "none" : value.display();
}

// What any analysis can be asked, beside its options.
struct Study {
  static constexpr std::size_t kMostRuns = 2000;

  std::string where;               // a formula; only the rows in which it is true
  std::vector<std::string> split;  // one run for each combination of these columns' values
  std::optional<Variation> vary;
  std::optional<Bootstrap> resample;

  bool hasSeveralRuns() const { return !split.empty() || vary; }
  bool operator==(const Study&) const = default;
};

}  // namespace kinscope
