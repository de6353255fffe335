#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/base/missing.h"
#include "core/disclosure/rules.h"

namespace kinscope {

// Why something is withheld.
enum class Objection {
  Undeclared,
  SingleValue,
  FewPeople,
  FewDegrees,
  Dominance,
  GivesAway,
  Cited
};

// "fewer than 10 people".
std::string objectionText(Objection objection, const DisclosureRules& rules);

// What disclosure control did to one output. It holds small counts, but no label or value.
struct Finding {
  enum class Output { Analysis, Groups, Value, Table, Figure, Model, Estimates, Remarks };

  Output output = Output::Analysis;
  std::string name;
  double fewest = kInfinity;          // people behind any part of it
  double fewestReleased = kInfinity;  // behind any part that is left
  double fewestDegrees = kInfinity;
  double dominance = 0;                       // the largest
  std::map<Objection, std::size_t> withheld;  // numbers, rows, marks or phrases
  bool gone = false;                          // nothing of it is left

  // "Table variables".
  std::string title() const;
  // "4 cells for fewer than 10 people", or "all of it, for fewer than 10 people". Empty for none.
  std::string withheldText(const DisclosureRules& rules) const;
};

// Of one analysis.
struct Review {
  std::vector<Finding> findings;

  // Joins it to any finding on the same output, as the runs of a study have.
  void add(const Finding& finding);
  // Null if there is none.
  const Finding* find(Finding::Output output, const std::string& name = {}) const;
  bool withholdsAnything() const;
};

}  // namespace kinscope
