#include "core/disclosure/judge.h"

#include <algorithm>

#include "core/disclosure/suppression.h"

namespace kinscope {

Basis Judge::resolved(const Basis& basis) const {
  if (basis.kind != Basis::Kind::WholeSample) return basis;
  Basis both = weakest(basis, whole_);
  both.kind = whole_.kind == Basis::Kind::WholeSample ? Basis::Kind::Undeclared : whole_.kind;
  return both;
}

std::optional<Objection> Judge::ownObjection(const Basis& basis) const {
  if (!basis.declared()) return Objection::Undeclared;
  if (basis.kind == Basis::Kind::Single) return Objection::SingleValue;
  if (basis.people < rules_->minCount) return Objection::FewPeople;
  if (rules_->minDegrees && basis.degrees < *rules_->minDegrees) return Objection::FewDegrees;
  if (rules_->dominance && basis.dominance > *rules_->dominance) return Objection::Dominance;
  return std::nullopt;
}

bool Judge::isSecondPart(const Basis& basis) {
  if (!basis.partition) return false;
  const auto [entry, added] = hidden_.try_emplace(basis.partition);
  if (added) {
    std::vector<bool> first;
    for (const Basis& part : basis.partition->parts) {
      first.push_back(part.people > 0 && ownObjection(resolved(part)));
    }
    entry->second = withSecondParts(*basis.partition, std::move(first), rules_->minCount);
  }
  return entry->second[basis.part];
}

std::optional<Objection> Judge::objectionTo(const Basis& basis) {
  if (const std::optional<Objection> own = ownObjection(resolved(basis))) return own;
  return isSecondPart(basis) ? std::optional(Objection::GivesAway) : std::nullopt;
}

std::optional<Objection> Judge::objectionToCount(double count) const {
  if (rules_->isFew(count)) return Objection::FewPeople;
  return hidesCounts_ && count > 0 ? std::optional(Objection::GivesAway) : std::nullopt;
}

bool Judge::record(const Basis& given, std::optional<Objection> objection, Finding& finding) const {
  const Basis basis = resolved(given);
  if (basis.kind == Basis::Kind::People && basis.people > 0) {
    finding.fewest = std::min(finding.fewest, basis.people);
    finding.fewestDegrees = std::min(finding.fewestDegrees, basis.degrees);
    finding.dominance = std::max(finding.dominance, basis.dominance);
    if (!objection) finding.fewestReleased = std::min(finding.fewestReleased, basis.people);
  }
  if (objection) ++finding.withheld[*objection];
  return !objection;
}

bool Judge::admits(const Basis& basis, Finding& finding) {
  return record(basis, objectionTo(basis), finding);
}

bool Judge::admitsNumber(double number, bool countsPeople, const Basis& basis, Finding& finding) {
  if (basis.people == 0 && (number == 0 || isMissing(number))) return true;
  const std::optional<Objection> objection = objectionTo(basis);
  if (objection || !countsPeople || resolved(basis).kind == Basis::Kind::Impersonal) {
    return record(basis, objection, finding);
  }
  return record(number > 0 ? weakest(resolved(basis), Basis::of(number)) : basis,
                objectionToCount(number), finding);
}

}  // namespace kinscope
