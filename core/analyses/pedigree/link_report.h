#pragma once

#include "core/pedigree/sexes.h"
#include "core/report/report.h"
#include "core/surnames/linking.h"

// The parts of the report of surname-link.
namespace kinscope::pedigree {

struct LinkStudy {
  const surnames::Census& census;
  const surnames::LinkOptions& options;
  const surnames::Links& links;

  // Of the younger generation: all of that sex, or those with that result.
  std::size_t younger(Sex sex = kEitherSex) const;
  std::size_t count(surnames::Match match, Sex sex = kEitherSex) const;
  // For each result of the search, in the order of Match: those of that sex who have it.
  std::vector<Basis> byResult(Sex sex = kEitherSex) const;
};

// link_report.cc
ReportTable matchTable(const LinkStudy& study);
Figure matchFigure(const LinkStudy& study);
// The matched against the unmatched, by sex, in each of `variables`.
ReportTable selectionTable(const LinkStudy& study, const std::vector<Column>& variables);
void addAccuracy(Report& report, const LinkStudy& study, const surnames::LinkAccuracy& accuracy);

// linked_pedigree.cc
// The census with the columns link_id, link_father, link_mother, link_spouse and link_sex. Two
// rows that are otherwise empty follow for the parents of each pair of older siblings.
Table linkedPedigree(const Table& table, const LinkStudy& study);

}  // namespace kinscope::pedigree
