#pragma once

#include <optional>
#include <string>
#include <vector>

namespace kinscope {

// What may leave the program, as a project sets it. docs/disclosure.md explains each rule.
struct DisclosureRules {
  static constexpr int kMostPeople = 1'000'000;
  static constexpr int kMostDigits = 15;

  int minCount = 10;
  std::optional<int> minDegrees;
  std::optional<double> dominance;
  std::optional<int> significantDigits;
  std::optional<int> roundCounts;
  // The columns that tell people apart, in any data set that has them.
  std::vector<std::string> personIds;

  // Whether there are some, but too few.
  bool isFew(double people) const { return people > 0 && people < minCount; }
  double rounded(double number) const;
  double roundedCount(double count) const;
  // Completes "The rules are": "at least 10 people and 4 significant digits".
  std::string summary() const;

  bool operator==(const DisclosureRules&) const = default;
};

}  // namespace kinscope
