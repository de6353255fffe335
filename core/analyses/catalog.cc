#include "core/analyses/catalog.h"

#include "core/base/error.h"
#include "core/base/text.h"

namespace kinscope {
namespace {

template <typename Member>
using Members = std::vector<std::unique_ptr<const Member>>;

template <typename Member>
const Member* findMember(const Members<Member>& members, std::string_view kind) {
  for (const auto& member : members) {
    if (member->description().kind == kind) return member.get();
  }
  return nullptr;
}

template <typename Member>
const Member& requireMember(const Members<Member>& members, std::string_view kind,
                            const char* noun) {
  if (const Member* member = findMember(members, kind)) return *member;
  std::vector<std::string> kinds;
  for (const auto& member : members) kinds.push_back(member->description().kind);
  throw Error("There is no {} of the kind {}.{}", noun, inQuotes(kind), didYouMean(kind, kinds));
}

}  // namespace

const Analysis* Catalog::findAnalysis(std::string_view kind) const {
  return findMember(analyses, kind);
}

const Simulator* Catalog::findSimulator(std::string_view kind) const {
  return findMember(simulators, kind);
}

const Analysis& Catalog::analysis(std::string_view kind) const {
  return requireMember(analyses, kind, "analysis");
}

const Simulator& Catalog::simulator(std::string_view kind) const {
  return requireMember(simulators, kind, "simulation");
}

const Catalog& catalog() {
  static const Catalog kCatalog = [] {
    Catalog all;
    addGeneralMembers(all);
    addMobilityMembers(all);
    addKinshipMembers(all);
    addPedigreeMembers(all);
    addSiblingMembers(all);
    addInstrumentMembers(all);
    return all;
  }();
  return kCatalog;
}

std::string topicTitle(Topic topic) {
  switch (topic) {
    case Topic::Data:
      return "Describe and regress";
    case Topic::Mobility:
      return "Mobility";
    case Topic::Kinship:
      return "Kinship";
    case Topic::Instruments:
      return "Twins and uncles";
  }
  return {};
}

}  // namespace kinscope
