#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "core/analyses/analysis.h"

namespace kinscope {

// Every analysis and simulator, in the order of the menus.
struct Catalog {
  std::vector<std::unique_ptr<const Analysis>> analyses;
  std::vector<std::unique_ptr<const Simulator>> simulators;

  // Null if there is none of that kind.
  const Analysis* findAnalysis(std::string_view kind) const;
  const Simulator* findSimulator(std::string_view kind) const;
  // Each throws an Error that names the nearest kind.
  const Analysis& analysis(std::string_view kind) const;
  const Simulator& simulator(std::string_view kind) const;
};

const Catalog& catalog();

// Each is in its folder's members.cc, but for the one analysis of siblings, which adds itself. The
// general members include that of tables/, and those of mobility the ones of classes/ and places/.
void addGeneralMembers(Catalog& catalog);
void addMobilityMembers(Catalog& catalog);
void addKinshipMembers(Catalog& catalog);
void addPedigreeMembers(Catalog& catalog);
void addSiblingMembers(Catalog& catalog);
void addInstrumentMembers(Catalog& catalog);

std::string topicTitle(Topic topic);

}  // namespace kinscope
