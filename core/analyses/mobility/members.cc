#include "core/analyses/catalog.h"
#include "core/analyses/mobility/mobility.h"
#include "core/analyses/places/places.h"

namespace kinscope {

void addMobilityMembers(Catalog& catalog) {
  catalog.analyses.push_back(makeMobilitySummary());
  catalog.analyses.push_back(makeMobilityPlaces());
  catalog.analyses.push_back(makeMobilityTable());
  catalog.analyses.push_back(makeMobilityCurve());
  catalog.analyses.push_back(makeTwoSampleIv());
  catalog.analyses.push_back(makeSimulateCurve());
  catalog.simulators.push_back(makeIncomeSimulator());
  catalog.simulators.push_back(makePlacesSimulator());
}

}  // namespace kinscope
