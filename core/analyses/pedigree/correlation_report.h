#pragma once

#include "core/analyses/pedigree/kinship_list.h"
#include "core/pedigree/correlations.h"
#include "core/pedigree/outcomes.h"
#include "core/report/report.h"

// The parts of the report of kinship-correlations.
namespace kinscope::pedigree {

// A file of people, ready to be counted.
struct LoadedPedigree {
  std::shared_ptr<const Pedigree> pedigree;
  std::array<std::vector<std::string>, 3> sexValues;
  Flaws flaws;
  TwinTally twins;
};

struct CorrelationStudy {
  const KinshipList& kinships;
  const Correlations& found;
  std::vector<double> truth;  // by kinship; missing unless the people are simulated
  double level = 0.95;
  std::string outcome;  // its title
  Recorded recorded;

  Basis basisOf(std::size_t kinship) const {
    return Basis::of(static_cast<double>(found.kinships[kinship].people));
  }
  // A kinship that came with a list is left out of the report if the data have no pair of it.
  bool shows(std::size_t kinship) const {
    const PairTally& tally = found.kinships[kinship].tally;
    return tally.pairs > 0 || !tally.counted || !kinships[kinship].fromList;
  }
};

// correlation_report.cc
ReportTable correlationTable(const CorrelationStudy& study);
Figure correlationFigure(const CorrelationStudy& study);
// Says why any cell of the first table is empty or in doubt: under it for a kinship that came with
// a list, and in a warning for one that was asked for by name.
void explainDoubtfulCells(Report& report, const CorrelationStudy& study);

// correlation_notes.cc
void addConventions(Report& report, const CorrelationStudy& study, const GenealogyColumns& columns,
                    const OutcomeOptions& outcome, Weighting weighting);
// `share` is that of identical twins among those of unknown zygosity.
void describeTwins(Report& report, const CorrelationStudy& study, const TwinTally& twins,
                   bool shareGiven, double share);
void warnOfPooledSexes(Report& report, const KinshipList& kinships, const Outcomes& outcomes);
void warnOfHeavyTails(Report& report, const Column& outcome, double kurtosis);
// A fit that these kinships can identify.
FollowUp modelFollowUp(const CorrelationStudy& study);

// pedigree_remarks.cc
// What was amiss in the file, as warnings, notes and the table "problems".
void addFlaws(Report& report, const LoadedPedigree& loaded, const GenealogyColumns& columns,
              const Column& outcome);
std::string outcomeNote(const Outcomes& outcomes, const Column& outcome);

}  // namespace kinscope::pedigree
