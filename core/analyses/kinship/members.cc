#include "core/analyses/catalog.h"
#include "core/analyses/kinship/kinship.h"

namespace kinscope {

void addKinshipMembers(Catalog& catalog) {
  catalog.analyses.push_back(kinship::makeKinshipFit());
  catalog.simulators.push_back(kinship::makeSimulatedMoments());
}

}  // namespace kinscope
