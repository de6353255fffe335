#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "core/data/basis.h"
#include "core/disclosure/review.h"

namespace kinscope {

// Holds the parts of one report to the rules, and notes each decision in the part's finding.
class Judge {
 public:
  // `whole` is the report's basis. With `hidesCounts`, none of its counts of people may leave.
  Judge(const DisclosureRules& rules, Basis whole, bool hidesCounts = false)
      : rules_(&rules), whole_(std::move(whole)), hidesCounts_(hidesCounts) {}

  std::optional<Objection> objectionTo(const Basis& basis);
  std::optional<Objection> objectionToCount(double count) const;

  bool admits(const Basis& basis, Finding& finding);
  // As admits(), but a count can be too small in itself, and nobody is behind the zero of an empty
  // cell.
  bool admitsNumber(double number, bool countsPeople, const Basis& basis, Finding& finding);

 private:
  Basis resolved(const Basis& basis) const;
  std::optional<Objection> ownObjection(const Basis& basis) const;
  bool isSecondPart(const Basis& basis);
  bool record(const Basis& given, std::optional<Objection> objection, Finding& finding) const;

  const DisclosureRules* rules_;
  Basis whole_;
  bool hidesCounts_;
  std::map<std::shared_ptr<const Partition>, std::vector<bool>> hidden_;
};

}  // namespace kinscope
