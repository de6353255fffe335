#include "core/analyses/catalog.h"
#include "core/analyses/pedigree/pedigree.h"

namespace kinscope {

void addPedigreeMembers(Catalog& catalog) {
  catalog.analyses.push_back(pedigree::makeKinshipCorrelations());
  catalog.analyses.push_back(pedigree::makeSurnameLink());
  catalog.analyses.push_back(pedigree::makeSurnameFit());
  catalog.simulators.push_back(pedigree::makeSimulatedPopulation());
}

}  // namespace kinscope
